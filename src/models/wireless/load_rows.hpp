// Inequalities that the mean activity of the links keeps in every schedule.
#pragma once

#include <vector>

#include "kernels/sparse_product.hpp"
#include "models/wireless/data.hpp"

namespace lambdaplan::wireless {

/// Each row times the links' loads is at most the airtime.
using LoadRows = kernels::SparseMatrix;

/// Radios, (4.21) in Huang's thesis, and the link channels that they do not imply, (4.22).
LoadRows equipment_rows(const Data& data);

/// Adds up to `most` interference rows that the activities violate, and returns how many: (4.23)
/// with the least valid M, or under the protocol model the links that all conflict around a node.
int add_interference_rows(const Data& data, const std::vector<double>& activity, int most,
                          LoadRows& rows);

/// The same for blossom inequalities.
int add_blossom_rows(const Data& data, const std::vector<double>& activity, int most,
                     LoadRows& rows);

}  // namespace lambdaplan::wireless
