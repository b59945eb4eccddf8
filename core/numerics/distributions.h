#pragma once

#include <span>
#include <vector>

// Probabilities lie strictly between 0 and 1, and degrees of freedom above 0.
namespace swarf {

/// Check: 0.975 gives 1.959964.
double normalQuantile(double probability);

/// Check: 0.975 and 10 give 2.228139.
double studentQuantile(double probability, double degrees_of_freedom);

/// The p-value of an F ratio: the chance of one at least as large. Check: 4.964603, 1 and 10 give 0.05.
double fisherUpperTail(double f, double numerator_freedom, double denominator_freedom);

/// These give 0 where there are too few values.
double sampleMean(std::span<const double> values);
/// With n − 1 below the line.
double sampleDeviation(std::span<const double> values);
double rootMeanSquare(std::span<const double> values);
/// Interpolates between the sorted values: 0 gives the least, 0.5 the median and 1 the greatest.
double sampleQuantile(std::vector<double> values, double share);

}  // namespace swarf
