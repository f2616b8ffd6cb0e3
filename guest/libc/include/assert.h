/* No include guard: each inclusion looks at NDEBUG again. */
#undef assert

#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
#define assert(condition) \
	((condition) ? (void)0 : __assert_fail(#condition, __FILE__, __LINE__, __extension__ __PRETTY_FUNCTION__))
#endif

#undef static_assert
#define static_assert _Static_assert

__attribute__((__noreturn__)) void __assert_fail(const char *, const char *, unsigned int, const char *);
