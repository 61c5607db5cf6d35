#include <Eigen/SparseCore>

#include "kernels/cpu/kernels.hpp"
#include "kernels/parallel.hpp"

namespace lambdaplan::kernels::cpu {
namespace {

/// Rows are shared out in ranges of about this many entries.
constexpr std::size_t entries_per_range = 16'384;

/// The transpose is stored too, so that both products run along rows and need no atomics.
class CpuSparseProduct final : public SparseProduct {
 public:
  CpuSparseProduct(const SparseMatrix& matrix, int threads)
      : matrix_(matrix), transpose_(matrix.transposed()), threads_(threads) {}

  void multiply(const std::vector<double>& vector, std::vector<double>& result) override {
    product(matrix_, vector, result);
  }

  void multiply_transposed(const std::vector<double>& vector,
                           std::vector<double>& result) override {
    product(transpose_, vector, result);
  }

 private:
  void product(const SparseMatrix& matrix, const std::vector<double>& vector,
               std::vector<double>& result) const {
    const Eigen::Map<const Eigen::SparseMatrix<double, Eigen::RowMajor>> rows(
        matrix.rows(), matrix.columns, matrix.first.back(), matrix.first.data(),
        matrix.column.data(), matrix.value.data());
    const Eigen::Map<const Eigen::VectorXd> input(vector.data(), matrix.columns);
    result.resize(matrix.rows());
    const auto ranges = static_cast<int>(1 + matrix.value.size() / entries_per_range);
    parallel_ranges(threads_, matrix.rows(), 1 + matrix.rows() / ranges,
                    [&](int first, int end, int /*worker*/) {
                      Eigen::Map<Eigen::VectorXd>(&result[first], end - first).noalias() =
                          rows.middleRows(first, end - first) * input;
                    });
  }

  SparseMatrix matrix_;
  SparseMatrix transpose_;
  int threads_;
};

}  // namespace

std::unique_ptr<SparseProduct> make_sparse_product(const SparseMatrix& matrix, int threads) {
  return std::make_unique<CpuSparseProduct>(matrix, threads);
}

}  // namespace lambdaplan::kernels::cpu
