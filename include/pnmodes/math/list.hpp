// A growing array for the core's internals. The models hold a dozen element types, and instantiating std::vector
// for each would double the time that every user's file takes to compile.
#pragma once

#include <cstddef>
#include <utility>

namespace pnmodes::detail {

template <class X>
class List {
public:
    using value_type = X;

    List() = default;
    explicit List(std::size_t size) { resize(size); }
    List(const List& other) : List(other.size_) {
        for (std::size_t i = 0; i < size_; ++i) data_[i] = other.data_[i];
    }
    List(List&& other) noexcept { swap(other); }
    List& operator=(List other) noexcept {
        swap(other);
        return *this;
    }
    [[gnu::cold, gnu::noinline]] ~List() { delete[] data_; }

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    X& operator[](std::size_t i) { return data_[i]; }
    const X& operator[](std::size_t i) const { return data_[i]; }
    X& back() { return data_[size_ - 1]; }
    X* begin() { return data_; }
    X* end() { return data_ + size_; }
    [[nodiscard]] const X* begin() const { return data_; }
    [[nodiscard]] const X* end() const { return data_ + size_; }

    /// Growing leaves the new elements for the caller to assign.
    [[gnu::cold, gnu::noinline]] void resize(std::size_t size) {
        if (size > capacity_) {
            List larger;
            larger.capacity_ = size > 2 * capacity_ ? size : 2 * capacity_;
            larger.data_ = new X[larger.capacity_]();
            for (std::size_t i = 0; i < size_; ++i) larger.data_[i] = std::move(data_[i]);
            swap(larger);
        }
        size_ = size;
    }

    X& push_back(const X& value) { return push_back(X(value)); }

    [[gnu::cold, gnu::noinline]] X& push_back(X&& value) {
        resize(size_ + 1);
        return back() = std::move(value);
    }

private:
    void swap(List& other) noexcept {
        data_ = std::exchange(other.data_, data_);
        size_ = std::exchange(other.size_, size_);
        capacity_ = std::exchange(other.capacity_, capacity_);
    }

    X* data_ = nullptr;
    std::size_t size_ = 0;
    std::size_t capacity_ = 0;
};

} // namespace pnmodes::detail
