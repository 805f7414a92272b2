package org.cellsim.internal.model.schedulers;

import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.cell.ComponentSetup;

/**
 * iSLIP exactly as in {@link RoundRobinMatching}, for switches whose sets of ports fit in one
 * register.
 */
final class SmallIslip implements VoqScheduler {
  private final int iterations;

  // By port number modulo 64. A pointer past the last port finds port 0 first, as it should.
  private final int[] grantPointer = new int[64];
  private final int[] acceptPointer = new int[64];
  private final long[] grants = new long[64];

  SmallIslip(ComponentSetup setup) {
    iterations = setup.choice().whole("iterations");
  }

  static boolean fits(ComponentSetup setup) {
    return setup.inputs() <= 64 && setup.outputs() <= 64;
  }

  @Override
  public void match(VirtualQueues queues, long slot, Matching match) {
    long[] requests = queues.requestWords();
    long freeInputs = -1L;
    long freeOutputs = queues.openWord() & queues.askedWord();
    for (int iteration = 0; iteration < iterations && freeOutputs != 0; iteration++) {
      long granted = 0;
      for (long left = freeOutputs; left != 0; left &= left - 1) {
        int output = Long.numberOfTrailingZeros(left);
        long asking = requests[output] & freeInputs;
        long any = Bits.any(asking);
        int input = Bits.firstFrom(asking, grantPointer[output]);
        grants[input] |= any << output;
        granted |= any << input;
        freeOutputs ^= (any ^ 1) << output;
      }
      freeInputs &= ~granted;
      for (long left = granted; left != 0; left &= left - 1) {
        int input = Long.numberOfTrailingZeros(left);
        int output = Bits.firstFrom(grants[input], acceptPointer[input]);
        grants[input] = 0;
        freeOutputs ^= 1L << output;
        match.list(input, output);
        if (iteration == 0) {
          grantPointer[output] = input + 1;
          acceptPointer[input] = output + 1;
        }
      }
    }
  }

  @Override
  public boolean matchesAlone(VirtualQueues queues, int input, int output) {
    if ((queues.openWord() >>> output & 1) == 0) {
      return false;
    }
    grantPointer[output] = input + 1;
    acceptPointer[input] = output + 1;
    return true;
  }

  @Override
  public boolean restsWhenEmpty() {
    return true;
  }

  @Override
  public void copyFrom(VoqScheduler twin) {
    SmallIslip from = (SmallIslip) twin;
    System.arraycopy(from.grantPointer, 0, grantPointer, 0, grantPointer.length);
    System.arraycopy(from.acceptPointer, 0, acceptPointer, 0, acceptPointer.length);
  }
}
