#include <cusparse.h>

#include <string>
#include <type_traits>

#include "kernels/cuda/buffers.cuh"
#include "kernels/cuda/kernels.hpp"

namespace lambdaplan::kernels::gpu {
namespace {

void check(cusparseStatus_t status) {
  if (status != CUSPARSE_STATUS_SUCCESS) {
    throw DeviceError(std::string("cuSPARSE: ") + cusparseGetErrorString(status));
  }
}

struct Destroy {
  void operator()(cusparseHandle_t handle) const { cusparseDestroy(handle); }
  void operator()(cusparseSpMatDescr_t matrix) const { cusparseDestroySpMat(matrix); }
  void operator()(cusparseDnVecDescr_t vector) const { cusparseDestroyDnVec(vector); }
};

template <class Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Destroy>;

template <class Handle, class... Parameters, class... Arguments>
Owned<Handle> create(cusparseStatus_t (*creator)(Handle*, Parameters...), Arguments... arguments) {
  Handle handle = nullptr;
  check(creator(&handle, arguments...));
  return Owned<Handle>(handle);
}

/// One matrix with its own vectors and work buffer. ALG2 is the algorithm whose results repeat.
class Multiplier {
 public:
  Multiplier(cusparseHandle_t library, const SparseMatrix& matrix)
      : library_(library), input_(matrix.columns), output_(matrix.rows()) {
    if (matrix.value.empty()) return;  // The product is the zeros that `output_` starts with.
    upload(matrix.first, first_);
    upload(matrix.column, column_);
    upload(matrix.value, value_);
    matrix_ = create(cusparseCreateCsr, matrix.rows(), matrix.columns, matrix.first.back(),
                     raw(first_), raw(column_), raw(value_), CUSPARSE_INDEX_32I, CUSPARSE_INDEX_32I,
                     CUSPARSE_INDEX_BASE_ZERO, CUDA_R_64F);
    input_view_ = create(cusparseCreateDnVec, matrix.columns, raw(input_), CUDA_R_64F);
    output_view_ = create(cusparseCreateDnVec, matrix.rows(), raw(output_), CUDA_R_64F);
    std::size_t bytes = 0;
    call(cusparseSpMV_bufferSize, &bytes);
    work_.resize(bytes);
  }

  void multiply(const std::vector<double>& vector, std::vector<double>& result) {
    if (matrix_) {
      thrust::copy_n(vector.begin(), input_.size(), input_.begin());
      call(cusparseSpMV, raw(work_));
    }
    download(output_, result);
  }

 private:
  template <class Function, class Last>
  void call(Function function, Last last) {
    const double one = 1;
    const double zero = 0;
    check(function(library_, CUSPARSE_OPERATION_NON_TRANSPOSE, &one, matrix_.get(),
                   input_view_.get(), &zero, output_view_.get(), CUDA_R_64F, CUSPARSE_SPMV_CSR_ALG2,
                   last));
  }

  cusparseHandle_t library_;
  Buffer<int> first_;
  Buffer<int> column_;
  Buffer<double> value_;
  Buffer<double> input_;
  Buffer<double> output_;
  Buffer<unsigned char> work_;
  Owned<cusparseSpMatDescr_t> matrix_;
  Owned<cusparseDnVecDescr_t> input_view_;
  Owned<cusparseDnVecDescr_t> output_view_;
};

/// The transpose is stored, because cuSPARSE's transposed products are slower and do not repeat.
class CudaSparseProduct final : public SparseProduct {
 public:
  explicit CudaSparseProduct(const SparseMatrix& matrix)
      : library_(create(cusparseCreate)),
        plain_(library_.get(), matrix),
        transposed_(library_.get(), matrix.transposed()) {}

  void multiply(const std::vector<double>& vector, std::vector<double>& result) override {
    plain_.multiply(vector, result);
  }

  void multiply_transposed(const std::vector<double>& vector,
                           std::vector<double>& result) override {
    transposed_.multiply(vector, result);
  }

 private:
  Owned<cusparseHandle_t> library_;
  Multiplier plain_;
  Multiplier transposed_;
};

}  // namespace

std::unique_ptr<SparseProduct> make_sparse_product(const SparseMatrix& matrix) {
  return std::make_unique<CudaSparseProduct>(matrix);
}

}  // namespace lambdaplan::kernels::gpu
