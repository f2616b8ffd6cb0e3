/*
 * A number held as the sum of two doubles, which gives about 100 bits. The elementary functions work in pairs to
 * some 65 bits and round once at the end, so they nearly always return the double nearest to the true value.
 *
 * Products split their operands, which must therefore be below 2^996.
 */
#ifndef PAIR_H
#define PAIR_H

/* `high` is the sum, rounded to a double. */
struct pair {
	double high, low;
};

static inline struct pair pair_of(double value)
{
	return (struct pair){ value, 0 };
}

/* The exact sum, if `larger` is no smaller in magnitude or is 0. */
static inline struct pair ordered_sum(double larger, double smaller)
{
	double sum = larger + smaller;

	return (struct pair){ sum, smaller - (sum - larger) };
}

static inline struct pair exact_sum(double a, double b)
{
	double sum = a + b, from_b = sum - a;

	return (struct pair){ sum, (a - (sum - from_b)) + (b - from_b) };
}

/* Two halves of 26 bits, whose products are exact. */
static inline struct pair split(double value)
{
	double spread = value * (0x1p27 + 1), high = spread - (spread - value);

	return (struct pair){ high, value - high };
}

static inline struct pair exact_product(double a, double b)
{
	struct pair x = split(a), y = split(b);
	double product = a * b;

	return (struct pair){ product, x.high * y.high - product + x.high * y.low + x.low * y.high + x.low * y.low };
}

static inline struct pair negate(struct pair a)
{
	return (struct pair){ -a.high, -a.low };
}

/* Exact if the factor is a power of two. */
static inline struct pair scale(struct pair a, double factor)
{
	return (struct pair){ a.high * factor, a.low * factor };
}

static inline struct pair add(struct pair a, struct pair b)
{
	struct pair sum = exact_sum(a.high, b.high);

	return ordered_sum(sum.high, sum.low + (a.low + b.low));
}

static inline struct pair subtract(struct pair a, struct pair b)
{
	return add(a, negate(b));
}

static inline struct pair multiply(struct pair a, struct pair b)
{
	struct pair product = exact_product(a.high, b.high);

	return ordered_sum(product.high, product.low + (a.high * b.low + a.low * b.high));
}

static inline struct pair divide(struct pair a, struct pair b)
{
	double quotient = a.high / b.high;
	struct pair back = exact_product(quotient, b.high);

	return ordered_sum(quotient, (a.high - back.high - back.low + a.low - quotient * b.low) / b.high);
}

static inline double hardware_sqrt(double value)
{
	__asm__("sqrtsd %0, %0" : "+x"(value));
	return value;
}

static inline struct pair square_root(struct pair a)
{
	double root = hardware_sqrt(a.high);
	struct pair back = exact_product(root, root);

	return root == 0 ? a : ordered_sum(root, (a.high - back.high - back.low + a.low) / (2 * root));
}

#endif
