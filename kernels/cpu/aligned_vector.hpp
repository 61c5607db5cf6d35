#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <vector>

namespace lambdaplan::kernels::cpu {

/// Starts on a cache line, so that a row of lanes never straddles two.
template <class T>
using AlignedVector = std::vector<T, boost::alignment::aligned_allocator<T, 64>>;

}  // namespace lambdaplan::kernels::cpu
