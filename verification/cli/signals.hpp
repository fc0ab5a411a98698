// Turns signals into the cancelling of a study.
//
// A signal ends the program at once, unless a shield is held. It is then only noted, for the study
// to poll; one that nobody takes up has its effect when the last shield goes. Shields nest, on any
// threads, so a command that must outlive Ctrl-C holds one of its own.
#pragma once

#include "verification/support/cancel.hpp"

namespace shoal::verification {

Cancel cancel_with_checkpoint();  // on SIGINT, SIGTERM and SIGUSR1
Cancel cancel_with_program();     // on SIGINT, SIGTERM, SIGHUP and SIGQUIT, unless they are ignored

}  // namespace shoal::verification
