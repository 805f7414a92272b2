package org.cellsim.internal.spec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The law of a number of cells, from 1 up: that of a packet, or of a burst. It is a size that is
 * spread evenly over each of some pieces and rounded up, or else geometric.
 */
public final class SizeLaw {
  public static final double LONGEST = 1e9;

  /** In a size of more parts than this, the last one is taken to be half full. */
  private static final int COUNTED_PARTS = 1000;

  private static final int GUIDE_BITS = 10;
  private static final int GUIDES = 1 << GUIDE_BITS;

  /** Up to this mean, a geometric law is drawn from a table, which is quicker than a logarithm. */
  private static final double TABULATED_MEAN = 64;

  /** Sizes, or steps from one size to the next, that are less likely than this are seldom. */
  private static final double SELDOM = 1e-3;

  /** A share of all sizes, which lie evenly between two real numbers of cells. */
  public record Piece(double from, double to, double share) {}

  private final double[] from;
  private final double[] to;

  /** The probability of the pieces before each, and at the end 1. */
  private final double[] before;

  /** The cells that the pieces from each on add to the mean. */
  private final double[] cellsFrom;

  private final int[] guide = new int[GUIDES];

  /** By the leading bits of a uniform number: its size, or 0 if they leave that open. */
  private final int[] sure = new int[GUIDES];

  private final int[] rests;

  /** NaN unless the law is geometric. */
  private final double geometricMean;

  private SizeLaw(List<Piece> all, double geometricMean) {
    this.geometricMean = geometricMean;
    List<Piece> pieces = all.stream().filter(piece -> piece.share() > 0).toList();
    from = pieces.stream().mapToDouble(Piece::from).toArray();
    to = pieces.stream().mapToDouble(Piece::to).toArray();
    before = new double[pieces.size() + 1];
    cellsFrom = new double[pieces.size() + 1];
    for (int at = 0; at < pieces.size(); at++) {
      before[at + 1] =
          at + 1 == pieces.size() ? 1 : Math.min(1, before[at] + pieces.get(at).share());
    }
    for (int at = pieces.size() - 1; at >= 0; at--) {
      cellsFrom[at] = cellsFrom[at + 1] + share(at) * meanCells(from[at], to[at]);
    }
    for (int step = 0, at = 0; step < GUIDES && !pieces.isEmpty(); step++) {
      while (before[at + 1] <= (double) step / GUIDES) {
        at++;
      }
      guide[step] = at;
    }
    for (int step = 0; step < GUIDES; step++) {
      int size = quantile((double) step / GUIDES);
      sure[step] = size == quantile(Math.nextDown((step + 1.0) / GUIDES)) ? size : 0;
    }
    rests =
        IntStream.range(0, isGeometric() ? 0 : (int) Math.min(GUIDES, longest()))
            .map(this::rest)
            .toArray();
  }

  /** Takes pieces in rising order, whose shares sum to 1. */
  public static SizeLaw of(List<Piece> pieces) {
    return new SizeLaw(pieces, Double.NaN);
  }

  public static SizeLaw fixed(double cells) {
    return of(List.of(new Piece(cells, cells, 1)));
  }

  public static SizeLaw geometric(double mean) {
    List<Piece> pieces = new ArrayList<>();
    for (double share = 1 / mean; mean <= TABULATED_MEAN && share > 1e-19; share *= 1 - 1 / mean) {
      pieces.add(new Piece(pieces.size() + 1, pieces.size() + 1, share));
    }
    return mean == 1 ? fixed(1) : new SizeLaw(pieces, mean);
  }

  /**
   * Returns the law of (size + shift) / unit, rounded up. A geometric law stays one, so a shift
   * only adds to its mean.
   */
  public SizeLaw in(double unit, double shift) {
    if (isGeometric()) {
      return geometric(
          shift == 0
              ? -1 / StrictMath.expm1(unit * StrictMath.log1p(-1 / geometricMean))
              : Math.max(1, (geometricMean + shift) / unit));
    }
    return of(
        IntStream.range(0, to.length)
            .mapToObj(
                at -> new Piece((from[at] + shift) / unit, (to[at] + shift) / unit, share(at)))
            .toList());
  }

  private double share(int piece) {
    return before[piece + 1] - before[piece];
  }

  private static double cells(double size) {
    return Math.max(1, Math.ceil(size));
  }

  /** Returns the mean of the sizes between two, once each is rounded up. */
  private static double meanCells(double low, double high) {
    double first = Math.floor(low) + 1;
    double last = cells(high);
    return first >= last
        ? last
        : (first * (first - low)
                + (first + last) / 2 * (last - first - 1)
                + last * (high - last + 1))
            / (high - low);
  }

  public boolean isGeometric() {
    return !Double.isNaN(geometricMean);
  }

  public boolean isFixed() {
    return !isGeometric() && mean() == longest();
  }

  public double mean() {
    return isGeometric() ? geometricMean : cellsFrom[0];
  }

  public double shortest() {
    return quantile(0);
  }

  /** Returns the largest size; infinite if the law is geometric. */
  public double longest() {
    return isGeometric() ? Double.POSITIVE_INFINITY : cells(to[to.length - 1]);
  }

  /** Returns the size that 64 random bits stand for. */
  public int draw(long bits) {
    int size = sureSize(bits);
    return size > 0 ? size : quantile((bits >>> 11) * 0x1p-53);
  }

  /** Returns the size that the leading 10 bits stand for, or 0 if they leave it open. */
  public int sureSize(long bits) {
    return sure[(int) (bits >>> (Long.SIZE - GUIDE_BITS)) & (sure.length - 1)];
  }

  /** Returns the size that those leading bits stand for, with others to follow them. */
  public int draw(long leading, long rest) {
    return draw((leading & ~(-1L >>> GUIDE_BITS)) | rest >>> GUIDE_BITS);
  }

  /** Returns the size that a uniform number from 0 to below 1 stands for. */
  public int quantile(double uniform) {
    if (from.length == 0) {
      return (int)
          Math.min(
              2 * LONGEST,
              cells(StrictMath.log1p(-uniform) / StrictMath.log1p(-1 / geometricMean)));
    }
    int at = guide[(int) (uniform * GUIDES)];
    while (before[at + 1] <= uniform) {
      at++;
    }
    if (from[at] == to[at]) {
      return (int) cells(to[at]);
    }
    return (int)
        Math.min(
            cells(to[at]),
            Math.floor(from[at] + (to[at] - from[at]) * (uniform - before[at]) / share(at)) + 1);
  }

  /** As {@link #quantile}, for a size that is known to be above so many cells. */
  public int quantileAbove(int cells, double uniform) {
    return isGeometric()
        ? (int) Math.min(2 * LONGEST, (double) cells + quantile(uniform))
        : Math.max(
            cells + 1, quantile(Math.min(Math.nextDown(1.0), 1 - above(cells) * (1 - uniform))));
  }

  /** Returns the probability of more than so many cells. */
  public double above(int cells) {
    if (isGeometric() || cells == 0) {
      return cells == 0 ? 1 : StrictMath.pow(1 - 1 / geometricMean, cells);
    }
    int at = firstAbove(cells);
    return at == to.length ? 0 : 1 - before[at + 1] + share(at) * partAbove(at, cells);
  }

  /** Returns the mean of the cells beyond so many, where a smaller size counts as 0. */
  public double excess(int cells) {
    if (isGeometric() || cells == 0) {
      return mean() * above(cells);
    }
    int at = firstAbove(cells);
    return at == to.length
        ? 0
        : cellsFrom[at + 1]
            + share(at) * partAbove(at, cells) * meanCells(Math.max(from[at], cells), to[at])
            - cells * above(cells);
  }

  /**
   * Returns into how many parts of so many cells a size is cut on average. The last part may be
   * shorter.
   */
  public double meanParts(double cells) {
    double parts = 0;
    int edge = 0;
    for (int part = 1; part <= COUNTED_PARTS && edge < LONGEST; part++) {
      parts += above(edge);
      edge = (int) (part * cells + 1e-9);
    }
    return parts + excess(edge) / cells + above(edge) / 2;
  }

  /** Returns the mean of the cells that are still to come after so many, if some are; rounded. */
  public int expectedRest(int cells) {
    if (isGeometric()) {
      return (int) Math.round(geometricMean);
    }
    return cells < rests.length ? rests[cells] : rest(cells);
  }

  private int rest(int cells) {
    return (int) Math.round(excess(cells) / above(cells));
  }

  private int firstAbove(int cells) {
    int low = 0;
    for (int high = to.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (to[middle] > cells) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private double partAbove(int piece, int cells) {
    return from[piece] >= cells ? 1 : (to[piece] - cells) / (to[piece] - from[piece]);
  }

  /**
   * Returns the cells that are left, this slot's included, of what is under way at a random moment.
   */
  public int residualQuantile(double uniform) {
    int low = 1;
    for (int high = (int) Math.min(2 * LONGEST, longest()); low < high; ) {
      int middle = (int) (((long) low + high) / 2);
      if (excess(middle) <= (1 - uniform) * mean()) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Returns about the mean size of what a random cell belongs to. */
  public double meanByCells() {
    return isGeometric() ? 2 * geometricMean - 1 : moment(2) / moment(1);
  }

  /** Returns about the size of the large ones that make up most of the variance. */
  public double large() {
    return isGeometric() ? meanByCells() : moment(3) / moment(2);
  }

  /** Returns the mean of the geometric bursts that are as bursty. */
  public double likeBursts() {
    return Math.max(mean(), (meanByCells() + 1) / 2);
  }

  /** Returns about how many sizes show the mean of their squares, which waiting grows with. */
  public double draws() {
    return isGeometric() ? 2.5 : (moment(4) / Math.pow(moment(2), 2) - 1) / 2;
  }

  private double moment(int power) {
    double sum = 0;
    for (int at = 0; at < to.length; at++) {
      for (double step = 1.0 / 16; step < 1; step += 1.0 / 8) {
        sum += share(at) / 8 * Math.pow(cells(from[at] + step * (to[at] - from[at])), power);
      }
    }
    return sum;
  }

  /** Tells whether some sizes are so seldom that they must be brought about step by step. */
  public boolean hasSeldomSizes() {
    return isGeometric() || IntStream.range(0, to.length).anyMatch(at -> 1 - before[at] < SELDOM);
  }

  /** Tells whether hardly any of the sizes that reach some length go beyond it, and yet some do. */
  public boolean isSteep() {
    return !isGeometric()
        && Arrays.stream(to)
            .mapToInt(size -> (int) cells(size))
            .anyMatch(
                cells ->
                    above(cells) > 0
                        && above(Math.min(cells + 1, (int) longest() - 1))
                            < SELDOM * above(Math.max(0, cells - 2)));
  }
}
