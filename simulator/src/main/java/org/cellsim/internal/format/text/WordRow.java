package org.cellsim.internal.format.text;

import java.util.List;
import java.util.stream.Stream;

/** A line of a text file that is neither empty nor a comment, as its words. */
public record WordRow(int line, List<String> words) {
  /** Returns the rows of a text in which a # begins a comment. */
  public static Stream<WordRow> of(String text) {
    int[] line = {0};
    return text.lines()
        .map(
            each ->
                new WordRow(
                    ++line[0],
                    Stream.of(each.replaceFirst("#.*", "").split("\\h+", -1))
                        .filter(word -> !word.isEmpty())
                        .toList()))
        .filter(row -> !row.words().isEmpty());
  }
}
