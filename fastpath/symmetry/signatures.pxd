from libc.stdint cimport uint64_t

from fastpath.tables cimport Structure


cdef int sign_all(const Structure* structure, const uint64_t* codes, uint64_t* signs) except -1 nogil
cdef int sign_around(
    const Structure* structure, int x, const uint64_t* codes, uint64_t* signs
) except -1 nogil
cdef int mark_made(const Structure* structure, char* made) except -1 nogil
