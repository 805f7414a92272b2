package org.cellsim.internal.spec;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a host does with the cells of one group of sources before it sends them: it polices them,
 * and then gives them their outputs.
 *
 * @param fanout null if they are all unicast
 */
public record HostRules(List<Bucket> buckets, @Nullable Fanout fanout) {
  public static final HostRules NONE = new HostRules(List.of(), null);

  public boolean any() {
    return polices() || multicasts();
  }

  public boolean polices() {
    return !buckets.isEmpty();
  }

  public boolean multicasts() {
    return fanout != null;
  }

  public boolean does(Bucket.Action action) {
    return buckets.stream().anyMatch(bucket -> bucket.action() == action);
  }

  /** Returns the classes that cells can be tagged with. */
  public IntStream tagClasses() {
    return buckets.stream()
        .filter(bucket -> bucket.action() == Bucket.Action.TAG)
        .mapToInt(Bucket::tagClass);
  }

  /**
   * Returns the slowest of the buckets that decide when cells can reach the switch: those that
   * shape, or else those that drop.
   */
  public Optional<Bucket> limit() {
    return buckets.stream()
        .filter(
            bucket ->
                bucket.action()
                    == (does(Bucket.Action.SHAPE) ? Bucket.Action.SHAPE : Bucket.Action.DROP))
        .min(Comparator.comparingDouble(Bucket::rate));
  }
}
