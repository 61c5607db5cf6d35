// Opens and closes the lightpaths of a design, and keeps its flows routed.
#pragma once

#include "models/groom/router.hpp"
#include "optical/path_finder.hpp"

namespace lambdaplan::groom {

class Editor {
 public:
  Editor(const Data& problem, const Guide& prices, Design start, Random stream);
  Editor(const Editor&) = delete;
  Editor& operator=(const Editor&) = delete;

  /// Lights a pair that has the ports for it. To make way it moves up to `most_moves` other
  /// lightpaths. Returns the new lightpath, or `Design::none` with nothing changed.
  int open(int source, int target, int most_moves);

  /// Its flows wait for `router.settle()`.
  void close(int lightpath);

  const Data& data;
  const Guide& guide;
  Design design;
  Random random;
  Router router;

 private:
  bool find_path(int lightpath, int most_moves);
  bool lay_moving_others(int lightpath, int most_moves);

  PathFinder paths_;
  OpticalPath path_;
  std::vector<int> queue_;
  std::vector<int> blockers_;
  std::vector<int> shielded_;
};

}  // namespace lambdaplan::groom
