package org.cellsim.error;

import java.util.List;

/** A scenario, trace or option that cannot be used. Each problem names its place and cause. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Reports one problem, such as {@code hot.json, line 4: traffic.load is 80, but ...}. */
  public InputException(String problem) {
    super(problem);
  }

  /** Reports several problems at once, one a line. */
  public InputException(List<String> problems) {
    super(String.join("\n", problems));
  }

  /** Returns the problems, in the order of the file. */
  public List<String> problems() {
    return String.valueOf(getMessage()).lines().toList();
  }
}
