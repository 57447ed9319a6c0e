#pragma once

// Small flow and transport problems, built in code.

#include "support/testing.hpp"

#include <gwio/solver.hpp>

#include <functional>

namespace gwio::testing {

using Where = std::function<bool(const Point&)>;
using Profile = std::function<double(const Point&)>;

Where at_x(double x);
Profile constant(double value);

/// Steady flow in metres and seconds, with one conductivity and no conditions yet.
Model flow_model(Mesh mesh, double conductivity = 1);

/// Adds a field on elements in the model's units, with the profile's values at the centroids.
Field& add_field(Model& model, Quantity quantity, const Profile& profile);

/// On the outer sides whose centroids are `where`.
Condition& add_on_sides(Model& model, ConditionKind kind, const Where& where,
                        const Profile& profile, Process process = Process::flow);
Condition& add_on_nodes(Model& model, ConditionKind kind, const Where& where,
                        const Profile& profile, Process process = Process::flow);

/// A field of a solution's last step.
Field final_field(const Solution& solution, Quantity quantity, Index species = 0);

/// The largest difference between one component of a field on elements and a profile.
double largest_error(const Mesh& mesh, const Field& field, const Profile& exact,
                     unsigned component = 0);

double total_measure(const Mesh& mesh, unsigned of_dimension);

}  // namespace gwio::testing
