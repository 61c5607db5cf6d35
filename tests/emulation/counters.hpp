// What the host build of the CUDA code has asked of its device so far.
#pragma once

#include <cstdint>
#include <ostream>

namespace lambdaplan::test {

struct DeviceCounts {
  DeviceCounts operator-(const DeviceCounts& before) const {
    return {launches - before.launches, waits - before.waits, bytes - before.bytes};
  }

  bool operator==(const DeviceCounts&) const = default;

  friend std::ostream& operator<<(std::ostream& out, const DeviceCounts& counts) {
    return out << counts.launches << " launches, " << counts.waits << " waits, " << counts.bytes
               << " bytes";
  }

  /// A scan or a sort counts as one.
  std::int64_t launches = 0;
  /// Every copy makes the host wait.
  std::int64_t waits = 0;
  std::int64_t bytes = 0;
};

/// Of the calling thread. Thrust's copies, which the other kernels use, are not seen.
inline thread_local DeviceCounts device_counts;

}  // namespace lambdaplan::test
