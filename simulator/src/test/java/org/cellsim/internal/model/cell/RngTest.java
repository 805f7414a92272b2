package org.cellsim.internal.model.cell;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The loops that keep the state in registers draw what the library's generator does. */
class RngTest {
  private final Rng quick = new Rng.Streams(7, 0, 0).of(Rng.Purpose.TRAFFIC);
  private final Rng plain = new Rng.Streams(7, 0, 0).of(Rng.Purpose.TRAFFIC);

  @Test
  void wordsAreThoseOfSingleDraws() {
    long[] words = new long[100];
    quick.fill(words, words.length);
    assertThat(words).isEqualTo(plain.longs(words.length).toArray());
    assertThat(quick.isAt(plain)).isTrue();
  }

  @Test
  void halvesAreThoseOfSingleDraws() {
    long[] halves = new long[103];
    quick.fillHalves(halves, 3, 102);
    for (int at = 3; at < halves.length; at += 2) {
      long word = plain.nextLong();
      assertThat(halves[at]).isEqualTo(word & 0xFFFFFFFFL);
      assertThat(halves[at + 1]).isEqualTo(word >>> Integer.SIZE);
    }
    assertThat(quick.isAt(plain)).isTrue();
  }
}
