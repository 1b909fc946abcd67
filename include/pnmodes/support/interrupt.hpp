// Lets a binding to another language stop long work. Unless its thread has set a hook, poll() does nothing.
#pragma once

#include <functional>
#include <utility>

namespace pnmodes::detail {

/// While this lives, long work on its thread, and on the helpers of that, calls the hook often. The hook throws to
/// stop it.
class InterruptScope {
public:
    using Hook = std::function<void()>;

    explicit InterruptScope(const Hook* hook) : before_(std::exchange(current(), hook)) {}
    InterruptScope(const InterruptScope&) = delete;
    InterruptScope& operator=(const InterruptScope&) = delete;
    ~InterruptScope() { current() = before_; }

    static const Hook*& current() {
        thread_local const Hook* hook = nullptr;
        return hook;
    }

private:
    const Hook* before_;
};

inline void poll_interrupt() {
    if (const InterruptScope::Hook* hook = InterruptScope::current()) (*hook)();
}

} // namespace pnmodes::detail
