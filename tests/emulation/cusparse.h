// The few cuSPARSE calls that the back end makes, as plain loops. This lets the tests run the host
// code around them. It says nothing about the library itself, whose calls are only compiled.
#pragma once

#include <cstddef>
#include <cstdint>

namespace lambdaplan::kernels::gpu {

enum cusparseStatus_t { CUSPARSE_STATUS_SUCCESS, CUSPARSE_STATUS_INVALID_VALUE };
enum Option { CUSPARSE_INDEX_32I, CUSPARSE_INDEX_BASE_ZERO, CUDA_R_64F, CUSPARSE_OPERATION_NON_TRANSPOSE, CUSPARSE_SPMV_CSR_ALG2 };

struct Library {};

struct Csr {
  std::int64_t rows;
  std::int64_t columns;
  const int* first;
  const int* column;
  const double* value;
};

struct Dense {
  std::int64_t size;
  double* value;
};

using cusparseHandle_t = Library*;
using cusparseSpMatDescr_t = Csr*;
using cusparseDnVecDescr_t = Dense*;

inline const char* cusparseGetErrorString(cusparseStatus_t /*status*/) { return "invalid value"; }

template <class T>
cusparseStatus_t made(T** handle, T content) {
  *handle = new T(content);
  return CUSPARSE_STATUS_SUCCESS;
}

inline cusparseStatus_t cusparseCreate(Library** library) { return made(library, {}); }

inline cusparseStatus_t cusparseCreateCsr(Csr** matrix, std::int64_t rows, std::int64_t columns, std::int64_t entries, int* first,
                                          int* column, double* value, Option, Option, Option, Option) {
  return first[rows] == entries ? made(matrix, {rows, columns, first, column, value}) : CUSPARSE_STATUS_INVALID_VALUE;
}

inline cusparseStatus_t cusparseCreateDnVec(Dense** vector, std::int64_t size, double* value, Option) { return made(vector, {size, value}); }

inline void cusparseDestroy(Library* library) { delete library; }
inline void cusparseDestroySpMat(Csr* matrix) { delete matrix; }
inline void cusparseDestroyDnVec(Dense* vector) { delete vector; }

inline cusparseStatus_t cusparseSpMV_bufferSize(Library*, Option, const double*, Csr* matrix, Dense*, const double*, Dense*, Option, Option, std::size_t* bytes) {
  *bytes = matrix->rows;
  return CUSPARSE_STATUS_SUCCESS;
}

inline cusparseStatus_t cusparseSpMV(Library*, Option, const double* alpha, Csr* matrix, Dense* input, const double* beta, Dense* output,
                                     Option, Option, unsigned char* work) {
  if (input->size != matrix->columns || output->size != matrix->rows) return CUSPARSE_STATUS_INVALID_VALUE;
  for (std::int64_t row = 0; row < matrix->rows; ++row) {
    work[row] = 0;  // AddressSanitizer sees a buffer that is too short.
    double sum = 0;
    for (int entry = matrix->first[row]; entry < matrix->first[row + 1]; ++entry) sum += matrix->value[entry] * input->value[matrix->column[entry]];
    output->value[row] = *alpha * sum + *beta * output->value[row];
  }
  return CUSPARSE_STATUS_SUCCESS;
}

}  // namespace lambdaplan::kernels::gpu
