// The concave value of an amount: of a demand's bandwidth, or of a link's headroom.
#pragma once

#include <cstdint>
#include <vector>

namespace lambdaplan::provision {

class Curve {
 public:
  static Curve linear(double price, double most);
  /// The price times E[min(amount, D)], for a normal D that is truncated at 0, (13) and (36).
  static Curve gaussian(double price, double mean, double deviation);
  /// factor x amount ^ exponent, for an exponent between 0 and 1, (35).
  static Curve elastic(double factor, double exponent);
  /// -weight / amount.
  static Curve headroom(double weight, double capacity);

  [[nodiscard]] double most() const { return most_; }
  void cap(double most);

  /// The least amount above 0 that is worth telling apart. It keeps infinite slopes out of reach.
  [[nodiscard]] double finest() const;
  /// Where a table or a linearisation starts.
  [[nodiscard]] double least() const { return shape_ == Shape::headroom ? finest() : 0; }

  [[nodiscard]] double value(double amount) const;
  [[nodiscard]] double slope(double amount) const;

  /// The amount from 0 to `most` with the highest value less cost, and that difference. The price
  /// may be infinite.
  [[nodiscard]] double best_amount(double price) const;
  [[nodiscard]] double surplus(double price) const;

  /// Rising amounts from `least` to `most`, closest where the slope changes most.
  [[nodiscard]] std::vector<double> grid(int steps) const;

 private:
  enum class Shape : std::uint8_t { linear, gaussian, elastic, headroom };

  Curve(Shape shape, double factor, double most) : shape_(shape), factor_(factor), most_(most) {}

  Shape shape_;
  double factor_;
  double most_;
  double exponent_ = 1;
  double mean_ = 0;
  double deviation_ = 0;
};

}  // namespace lambdaplan::provision
