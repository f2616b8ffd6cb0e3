#ifndef ABORT_H
#define ABORT_H

/* Ends the run in an oops whose first line is formatted as by printf. */
__attribute__((noreturn, format(printf, 1, 2))) void __panic(const char *format, ...);

#endif
