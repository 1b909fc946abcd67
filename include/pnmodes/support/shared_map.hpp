// Results that several threads remember together.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <utility>

namespace pnmodes::detail {

template <class Key, class Value>
class SharedMap {
public:
    using Entries = std::map<Key, std::shared_ptr<const Value>>;

    Entries copy() const {
        const std::scoped_lock lock(mutex_);
        return entries_;
    }
    std::size_t size() const {
        const std::scoped_lock lock(mutex_);
        return entries_.size();
    }
    void replace(Entries entries) {
        const std::scoped_lock lock(mutex_);
        entries_ = std::move(entries);
    }
    std::shared_ptr<const Value> find(const Key& key) const {
        const std::scoped_lock lock(mutex_);
        const auto entry = entries_.find(key);
        return entry == entries_.end() ? nullptr : entry->second;
    }
    std::shared_ptr<const Value> store(const Key& key, Value value) {
        auto entry = std::make_shared<const Value>(std::move(value));
        const std::scoped_lock lock(mutex_);
        return entries_[key] = entry;
    }

    /// The value of a key, which make() supplies if it is new. Two threads may both make it, and the first one counts.
    template <class Make>
    const Value& get(const Key& key, Make make) const {
        if (const auto known = find(key)) return *known;
        auto entry = std::make_shared<const Value>(make());
        const std::scoped_lock lock(mutex_);
        return *entries_.try_emplace(key, std::move(entry)).first->second;
    }

private:
    mutable std::mutex mutex_;
    mutable Entries entries_;
};

} // namespace pnmodes::detail
