#include "cli/program.hpp"

int main(int argc, char** argv) { return lambdaplan::cli::run_program(argc, argv); }
