#include "models/spare/data.hpp"

namespace lambdaplan::spare {

Problem::Problem(Instance instance, Notes& notes)
    : data_(std::make_shared<Data>(std::move(instance), notes)) {}

const Instance& Problem::instance() const { return data_->instance; }

}  // namespace lambdaplan::spare
