// The process's place among those that mpirun started. mpi.cpp is the only file that knows MPI.
#pragma once

#include <string>

#include "shoal/communicator.hpp"

namespace shoal::verification {

// By the launcher's environment, without starting MPI, which a launch can do only once.
bool is_first_process();
bool is_only_process();

// Starts MPI, and shares out the machine's cores. Returns null for a process that runs alone.
Communicator* start_mpi();

// Waits for the other ranks and stops MPI. Does nothing for a process that runs alone.
void stop_mpi();

// Prints the message on standard error. A process that runs alone then returns; several end with
// `status`. Any ranks may call it at any time: only one message appears. When another rank calls
// it, the first rank's communication throws a PeerFailure, which it passes on to this function.
void abort_run(int status, const std::string& message);

struct PeerFailure {
  int status;
  std::string message;
};

int ranks_on_this_machine();

}  // namespace shoal::verification
