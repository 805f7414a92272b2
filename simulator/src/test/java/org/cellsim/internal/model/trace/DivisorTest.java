package org.cellsim.internal.model.trace;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;

class DivisorTest {
  @Property(seed = "43", tries = 3000)
  void dividesExactly(
      @ForAll @LongRange(min = 1) long divisor,
      @ForAll @LongRange(max = Divisor.LIMIT - 1) long any) {
    long multiple = any - any % divisor;
    for (long dividend : new long[] {any, multiple, Math.max(0, multiple - 1), Divisor.LIMIT - 1}) {
      assertThat(new Divisor(divisor).quotient(dividend)).isEqualTo(dividend / divisor);
    }
  }
}
