package org.cellsim.internal.spec;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Elements that wait for each other for ever.
 *
 * @param slot the last in which a cell of the cycle moved
 * @param cycle the elements, each of which waits for the next
 */
public record Deadlock(long slot, List<Integer> cycle) {
  private static final String MARK = "deadlock ";

  /** Returns the text under which samples, plans and journals keep it. */
  public String key() {
    return MARK + slot + cycle.stream().map(element -> " " + element).collect(Collectors.joining());
  }

  /** Returns the earliest among some texts that are such keys. */
  public static Optional<Deadlock> among(Stream<String> texts) {
    return texts
        .filter(text -> text.startsWith(MARK))
        .map(text -> List.of(text.split(" ", -1)))
        .map(
            words ->
                new Deadlock(
                    Long.parseLong(words.get(1)),
                    words.stream().skip(2).map(Integer::valueOf).toList()))
        .min(Comparator.comparingLong(Deadlock::slot));
  }
}
