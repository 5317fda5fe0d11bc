#pragma once

// The zero of `function` between `low` and `high`, by Brent's method. NAN if their signs do not differ.
double root_between(double (*function)(double x, void *context), void *context, double low, double high);
