#pragma once

typedef double RootFunction(double x, void *context);

// The zero of `function` between `low` and `high`, by Brent's method. NAN if their signs do not differ.
double root_between(RootFunction *function, void *context, double low, double high);

// The same to a relative `tolerance`, for a function that is costly or noisy.
double root_within(RootFunction *function, void *context, double low, double high, double tolerance);
