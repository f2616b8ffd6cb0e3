/* Programs include this on Linux to learn about the C library. This one is not glibc, so it defines nothing. */
