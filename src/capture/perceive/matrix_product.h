#pragma once

#include <Eigen/Core>

namespace mullion::perceive {

using Rows = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using RowsView = Eigen::Ref<const Rows>;

// By oneDNN, which picks the processor's widest instructions as it runs. Each works on the calling
// thread alone, so that its result does not depend on the number of cores. They throw Error if the
// library cannot be loaded.

Rows product(const RowsView& left, const RowsView& right);
Rows productWithTransposed(const RowsView& left, const RowsView& right);

}  // namespace mullion::perceive
