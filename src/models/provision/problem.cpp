#include "models/provision/data.hpp"

namespace lambdaplan::provision {

Problem::Problem(Instance instance, Notes& notes)
    : data_(std::make_shared<Data>(std::move(instance), notes, Part::whole)) {}

const Instance& Problem::instance() const { return data_->instance; }

}  // namespace lambdaplan::provision
