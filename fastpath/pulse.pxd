cdef extern from *:
    """
    #include <chrono>
    static thread_local long long fastpath_credit = 0;
    static inline double fastpath_now() {
        return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
    }
    """
    long long credit "fastpath_credit"
    double now "fastpath_now"() noexcept nogil


cdef int beat() except -1 nogil


cdef inline int spend(long long work) except -1 nogil:
    """Account for about `work` cell visits. Raises on Ctrl-C, or if this thread's listener does."""
    global credit
    credit -= work
    if credit < 0:
        credit = 1 << 18
        return beat()
    return 0
