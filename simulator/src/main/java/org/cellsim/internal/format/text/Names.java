package org.cellsim.internal.format.text;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Compares the names that people type with the valid ones. */
public final class Names {
  private Names() {}

  /** Returns the valid name that differs at most in case, hyphens, underscores and spaces. */
  public static Optional<String> match(String typed, Collection<String> valid) {
    if (valid.contains(typed)) {
      return Optional.of(typed);
    }
    String folded = fold(typed);
    return valid.stream().filter(name -> fold(name).equals(folded)).findFirst();
  }

  /** Returns a clause that suggests the name that was likely meant, or else lists them all. */
  public static String hint(String typed, Collection<String> valid) {
    return valid.isEmpty()
        ? "none is allowed here"
        : suggestion(typed, valid).orElse("the choices are: " + String.join(", ", valid));
  }

  /** Returns a question such as {@code did you mean "load"?}, if a name seems to be misspelt. */
  public static Optional<String> suggestion(String typed, Collection<String> valid) {
    String folded = fold(shorten(typed));
    List<String> likely =
        valid.stream().distinct().filter(name -> isMisspelling(folded, fold(name))).toList();
    return likely.stream()
        .map(name -> distance(folded, fold(name)))
        .min(Comparator.naturalOrder())
        .map(
            least ->
                likely.stream()
                    .filter(name -> distance(folded, fold(name)) == least)
                    .collect(Collectors.joining("\" or \"", "did you mean \"", "\"?")));
  }

  /**
   * The shorter a name, the sooner a change makes another word of it: "vbr" is not "cbr" mistyped,
   * nor "fail" "tail". So a short name must keep its first letter, and only a long one may have two
   * slips. A name with other digits, such as "p95" for "p99", is another name.
   */
  private static boolean isMisspelling(String typed, String name) {
    int section = name.indexOf('.') + 1;
    if (section > 0 && typed.regionMatches(0, name, 0, section)) {
      return isMisspelling(typed.substring(section), name.substring(section));
    }
    if (!typed.replaceAll("\\D", "").equals(name.replaceAll("\\D", ""))) {
      return false;
    }
    int slips = distance(typed, name);
    int length = Math.max(typed.length(), name.length());
    boolean sameStart = typed.regionMatches(0, name, 0, 1);
    boolean swapped = Arrays.equals(letters(typed), letters(name));
    return switch (slips) {
      case 0 -> true;
      case 1 -> length >= 6 || (length >= 4 && sameStart) || (length >= 3 && swapped);
      case 2 -> length >= 8 && sameStart;
      default -> false;
    };
  }

  private static int[] letters(String name) {
    return name.chars().sorted().toArray();
  }

  /** Cuts a user's text to a length and a single line that fit in a message. */
  public static String shorten(String text) {
    return (text.length() <= 60 ? text : text.substring(0, 57) + "...")
        .replaceAll("\\p{Cntrl}", " ");
  }

  private static String fold(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[-_\\s]", "");
  }

  /** Edit distance, where swapping two neighbours is one edit. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }

  /** Returns a user's word as a message shows it: shortened, and in quotes. */
  public static String quoted(String word) {
    return '"' + shorten(word) + '"';
  }
}
