// The portable kernels, compiled for CUDA.
#include "kernels/portable/annealing.cpp"
#include "kernels/portable/assignment.cpp"
#include "kernels/portable/distances.cpp"
#include "kernels/portable/master.cpp"
#include "kernels/portable/packing.cpp"
#include "kernels/portable/pricer.cpp"
#include "kernels/portable/relaxation.cpp"
#include "kernels/portable/sliced_lp.cpp"
