// Python's lock: long work without it, and calls back into Python from any thread.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <nanobind/nanobind.h>
#include <optional>
#include <pnmodes/support/interrupt.hpp>
#include <type_traits>

namespace native {

namespace nb = nanobind;

/// Runs work() without the GIL. Python's signal handlers run about twenty times a second.
void run_unlocked(const std::function<void()>& work);

/// Sets the digits that this thread's next calls of run_unlocked are to deliver, and returns those until now.
int set_wanted_digits(int digits);

/// Those of the call of run_unlocked for which this thread works. Outside of one, they are the most.
int wanted_digits();

inline constexpr int most_digits = 100;

/// Holds the GIL, on any thread. It throws once Python is shutting down.
class Lock {
public:
    Lock();
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
    ~Lock();

private:
    pnmodes::detail::InterruptScope apart_{nullptr}; // what Python does meanwhile is no part of the call that waits
    PyGILState_STATE state_{};
};

/// A Python object that any thread may copy or drop without the GIL, also while Python shuts down.
using Reference = std::shared_ptr<PyObject>;

/// An exception of Python's on its way through C++.
struct PythonError {
    Reference type, value, traceback;
};

/// A Python function that any thread may call. nanobind's std::function would abort the process at its exit.
class Callback {
public:
    explicit Callback(nb::handle function);

    template <class Result = void, class... Arguments>
    Result call(const Arguments&... arguments) const {
        const Lock lock;
        const Reference result = call_locked(nb::make_tuple(arguments...));
        if constexpr (!std::is_void_v<Result>) return nb::cast<Result>(nb::handle(result.get()));
    }

    /// For a thread that holds the GIL.
    Reference call_locked(const nb::tuple& arguments) const;

private:
    Reference function_;
};

/// progress(done, total), as the library's options take it.
using Progress = std::function<void(std::size_t, std::size_t)>;

Progress progress_of(const std::optional<nb::callable>& function);

} // namespace native
