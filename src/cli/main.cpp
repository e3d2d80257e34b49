#include <algorithm>
#include <iostream>
#include <span>

#include "../app/run_window.h"
#include "commands.h"
#include "interruption.h"
#include "terminal_progress.h"

namespace {

using mullion::cli::Json;

constexpr int status_refused = 1;
constexpr int status_wrong_call = 2;

void printJson(const Json& json) {
  std::cout << json.dump(-1, ' ', false, Json::error_handler_t::replace) << '\n';
}

/// A name from a file must not steer the terminal.
std::string printable(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' && c != '\n' && c != '\t'; }, ' ');
  return text;
}

int refuse(std::string message, int status, bool as_json) {
  // It stays one line, whatever a file or a name holds.
  std::ranges::replace_if(message, [](unsigned char c) { return c < ' '; }, ' ');
  std::cerr << "mullion: " << message << '\n';
  if (as_json) {
    printJson({{"error", message}});
  }
  return status;
}

mullion::cli::Output runShowingProgress(const mullion::cli::Arguments& arguments) {
  mullion::cli::TerminalProgress bar;
  return runCommand(arguments, [&](std::string_view task, double fraction) {
    bar.show(task, fraction);
    return true;
  });
}

int run(std::span<char*> words) {
  const bool as_json =
      std::ranges::any_of(words, [](std::string_view word) { return word == "--json"; });
  std::string subject = "this";
  try {
    const mullion::cli::InterruptionWatch watch;
    const auto call = mullion::cli::parseArguments(static_cast<int>(words.size()), words.data());
    if (const auto* early = std::get_if<mullion::cli::EarlyExit>(&call)) {
      if (early->is_wrong) {
        return refuse(early->text, status_wrong_call, as_json);
      }
      std::cout << early->text;
      return 0;
    }
    const auto& arguments = std::get<mullion::cli::Arguments>(call);
    subject = arguments.input.empty() ? subject : arguments.input;
    if (arguments.command.empty() && mullion::app::hasDisplay()) {
      return mullion::app::runWindow(arguments.input, arguments.sample);
    }
    const mullion::cli::Output output = runShowingProgress(arguments);
    if (as_json) {
      printJson(output.json);
    } else {
      std::cout << printable(output.text);
    }
    return std::cout.flush() ? 0
                             : refuse("standard output cannot be written", status_refused, false);
  } catch (const std::bad_alloc&) {
    return refuse("there is not enough memory for " + subject, status_refused, as_json);
  } catch (const std::exception& error) {
    return refuse(error.what(), status_refused, as_json);
  }
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run({argv, static_cast<std::size_t>(argc)});
  } catch (...) {
    return status_refused;  // Even the refusal could not be printed.
  }
}
