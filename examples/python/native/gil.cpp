#include "gil.hpp"

#include <atomic>
#include <chrono>
#include <pnmodes/support/interrupt.hpp>
#include <stdexcept>
#include <thread>
#include <utility>

namespace native {
namespace {

/// Once Python shuts down, it ends any other thread that asks for the GIL by unwinding its stack, and that aborts the
/// process at the first C++ frame that may not throw. Such a thread sleeps here instead, as it does from Python 3.14
/// on. `calls` are those of the C API alone. Inlined into a destructor, this would lose its guard.
[[gnu::noinline]] void enter_python(const std::function<void()>& calls) {
    struct Guard {
        bool returned = false;
        ~Guard() {
            while (!returned) std::this_thread::sleep_for(std::chrono::hours(1));
        }
    } guard;
    calls();
    guard.returned = true;
}

bool is_shutting_down() { return Py_IsInitialized() == 0; }

/// Takes over a reference, which may be null.
Reference adopted(PyObject* object) {
    return {object, [](PyObject* held) {
                if (held == nullptr || is_shutting_down()) return;
                enter_python([held] {
                    const PyGILState_STATE state = PyGILState_Ensure();
                    Py_DECREF(held);
                    PyGILState_Release(state);
                });
            }};
}

PythonError fetched_error() {
    PyObject *type = nullptr, *value = nullptr, *traceback = nullptr;
    PyErr_Fetch(&type, &value, &traceback);
    return {adopted(type), adopted(value), adopted(traceback)};
}

class Unlock {
public:
    Unlock() = default;
    Unlock(const Unlock&) = delete;
    Unlock& operator=(const Unlock&) = delete;
    ~Unlock() {
        enter_python([this] { PyEval_RestoreThread(state_); });
    }

private:
    PyThreadState* state_ = PyEval_SaveThread();
};

/// The hook of one call. The library hands it on to its helper threads, and with it the digits.
struct Call {
    std::function<void()> poll;
    int digits;

    void operator()() const { poll(); }
};

thread_local int next_digits = most_digits;

} // namespace

int set_wanted_digits(int digits) { return std::exchange(next_digits, digits); }

int wanted_digits() {
    const auto* hook = pnmodes::detail::InterruptScope::current();
    const Call* call = hook == nullptr ? nullptr : hook->target<Call>();
    return call == nullptr ? most_digits : call->digits;
}

Lock::Lock() {
    if (is_shutting_down()) throw std::runtime_error("pnmodes: Python is shutting down, and cannot be called back");
    enter_python([this] { state_ = PyGILState_Ensure(); });
}

Lock::~Lock() {
    enter_python([this] { PyGILState_Release(state_); });
}

Callback::Callback(nb::handle function) : function_(adopted(function.inc_ref().ptr())) {}

Reference Callback::call_locked(const nb::tuple& arguments) const {
    PyObject* result = nullptr;
    enter_python([&] { result = PyObject_CallObject(function_.get(), arguments.ptr()); });
    if (result == nullptr) throw fetched_error();
    return adopted(result);
}

Progress progress_of(const std::optional<nb::callable>& function) {
    if (!function) return {};
    return [callback = Callback(*function)](std::size_t done, std::size_t total) { callback.call(done, total); };
}

void run_unlocked(const std::function<void()>& work) {
    using Clock = std::chrono::steady_clock;
    struct Stopped {};
    std::optional<PythonError> error;
    std::atomic<bool> stopped = false;
    auto last = Clock::now();
    const auto poll = [&, caller = std::this_thread::get_id()] {
        if (std::this_thread::get_id() == caller && !stopped && Clock::now() - last > std::chrono::milliseconds(50) &&
            !is_shutting_down()) {
            const Lock lock;
            if (PyErr_CheckSignals() != 0) error = fetched_error();
            stopped = error.has_value();
            last = Clock::now();
        }
        if (stopped) throw Stopped();
    };
    const pnmodes::detail::InterruptScope::Hook call = Call{poll, next_digits};
    struct Nesting { // a call from a callback has digits of its own
        int digits = set_wanted_digits(most_digits);
        ~Nesting() { set_wanted_digits(digits); }
    };
    const Nesting nesting;
    try {
        const Unlock unlock;
        const pnmodes::detail::InterruptScope scope(&call);
        work();
    } catch (const Stopped&) {
        if (error) throw *error;
        throw;
    }
}

} // namespace native
