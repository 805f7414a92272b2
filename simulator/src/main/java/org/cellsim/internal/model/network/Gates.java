package org.cellsim.internal.model.network;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.cellsim.internal.model.cell.Bits;
import org.cellsim.internal.model.switches.parts.Switch;
import org.cellsim.internal.spec.ClassShares;
import org.cellsim.internal.spec.Topology;

/**
 * Decides which classes each output or host may send. It may be stopped, out of credit, or paused.
 */
final class Gates {
  // The reasons for which a whole output waits.
  static final int STOPPED = 1;
  static final int NO_CREDIT = 2;

  private final Wiring wiring;
  private final Bank[] banks;
  private final List<Hosts> hosts;
  private final int[] reasons;

  /**
   * For each output and class, the inputs that have paused it. On a line, or at a host with several
   * links, there can be several.
   */
  private final int[] pauses;

  private final int[] open;

  Gates(Wiring wiring, Bank[] banks, List<Hosts> hosts, boolean pausing) {
    this.hosts = hosts;
    this.wiring = wiring;
    this.banks = banks;
    reasons = new int[wiring.senders()];
    pauses = new int[pausing ? ClassShares.MOST * reasons.length : 0];
    open = new int[reasons.length];
    Arrays.fill(open, Switch.ALL_CLASSES);
  }

  void set(int output, int reason, boolean holds) {
    reasons[output] = holds ? reasons[output] | reason : reasons[output] & ~reason;
    update(output);
  }

  /** Pauses some classes, given as bits, or ends their pause. */
  void pause(int output, int classes, boolean on) {
    for (int each = 0; each < ClassShares.MOST; each++) {
      pauses[ClassShares.MOST * output + each] += (classes >> each & 1) * (on ? 1 : -1);
    }
    update(output);
  }

  private void update(int output) {
    int classes = reasons[output] == 0 ? Switch.ALL_CLASSES : 0;
    for (int each = 0; pauses.length > 0 && each < ClassShares.MOST; each++) {
      classes &= ~(Bits.isPositive(pauses[ClassShares.MOST * output + each]) << each);
    }
    show(output, classes);
  }

  private void show(int output, int classes) {
    if (open[output] == classes) {
      return;
    }
    open[output] = classes;
    if (output < wiring.bankOf.length) {
      Bank bank = banks[wiring.bankOf[output]];
      bank.fabric.setOpen(output - bank.firstOutput, classes);
      return;
    }
    int host = output - wiring.bankOf.length;
    for (int group = 0; group < hosts.size(); group++) {
      Topology.Hosts attached = wiring.topology.hosts().get(group);
      if (host >= attached.firstHost() && host < attached.firstHost() + attached.count()) {
        requireNonNull(hosts.get(group).senders)
            .setPaused(
                attached.firstInput() + host - attached.firstHost(), Switch.ALL_CLASSES & ~classes);
      }
    }
  }

  void copyFrom(Gates twin) {
    System.arraycopy(twin.reasons, 0, reasons, 0, reasons.length);
    System.arraycopy(twin.pauses, 0, pauses, 0, pauses.length);
    for (int output = 0; output < open.length; output++) {
      show(output, twin.open[output]);
    }
  }
}
