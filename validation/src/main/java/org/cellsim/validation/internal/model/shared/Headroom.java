package org.cellsim.validation.internal.model.shared;

import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cellsim.internal.format.schema.Units;
import org.cellsim.internal.spec.DiscardRule;
import org.cellsim.internal.spec.PacketSizes;
import org.cellsim.internal.spec.PauseSpec;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SwitchSpec;
import org.cellsim.internal.spec.TrafficSpec;
import org.cellsim.validation.internal.model.Answer;
import org.cellsim.validation.internal.model.Family;
import org.cellsim.validation.internal.model.Model;
import org.cellsim.validation.internal.model.Subject;
import org.cellsim.validation.internal.model.Unmet;
import org.cellsim.validation.result.Kind;

/**
 * The headroom that pause needs in the worst case: all that a line brings from the slot in which
 * its input crosses the threshold until the sender has stopped. That is the pause's delay in the
 * packets that fill their cells worst, and then one packet of the largest size.
 */
public final class Headroom implements Model {
  @Override
  public About about() {
    return new About(
        "headroom",
        Kind.BOUND,
        "a class that is paused loses nothing if its headroom covers the worst case",
        "after SONiC's calculation of headroom",
        Family.SHARED_BUFFER,
        Family.OUTPUT_BUFFERED,
        Family.INPUT_BUFFERED,
        Family.VOQ);
  }

  @Override
  public boolean isWorstCase() {
    return true;
  }

  @Override
  public Answer solve(Subject subject) {
    SlottedSpec spec = subject.asGiven();
    Unmet.unless(!spec.hasFlows(), "sources other than flows");
    SwitchSpec fabric = spec.fabric();
    Unmet.unless(fabric.limitsHeadroom(), "pause with a headroom");
    PauseSpec pause = fabric.pause();
    Unmet.unless(
        pause.isDynamic()
            || (fabric.infinite()
                && !fabric.hasPlugin()
                && fabric.concentrator() == SwitchSpec.INFINITE),
        "pause.alpha or an infinite buffer, so that only the headroom can run out");
    Unmet.unless(fabric.discard() != DiscardRule.EARLY_PACKET, "no early-packet discard");
    List<Integer> covered =
        IntStream.range(0, Math.max(1, fabric.classes())).filter(pause::covers).boxed().toList();
    double most = 0;
    double all = 0;
    for (int input = 0; input < fabric.inputs(); input++) {
      for (List<Integer> lane :
          pause.classes().isEmpty() ? List.of(covered) : covered.stream().map(List::of).toList()) {
        double cells = needed(spec, input, lane);
        most = Math.max(most, cells);
        all += cells;
      }
    }
    double needed = pause.sharesHeadroom() ? all : most;
    // Rounded up, so that the printed size is itself enough.
    String size =
        (long) needed
            + " cells"
            + (spec.units().linked()
                ? String.format(
                    Locale.ROOT,
                    " (%.1f kB)",
                    Math.ceil(needed * spec.units().cellBytes() / 100) / 10)
                : "");
    Unmet.unless(pause.headroom() >= needed, "more headroom: the worst case takes " + size);
    Answer answer = new Answer().note("The headroom is enough, since the worst case needs " + size);
    if (fabric.classes() > 0) {
      covered.forEach(each -> answer.ofClass(each, "loss", 0));
    }
    return covered.size() == Math.max(1, fabric.classes()) ? answer.metric("loss", 0) : answer;
  }

  private static double needed(SlottedSpec spec, int input, List<Integer> classes) {
    List<TrafficSpec> groups =
        spec.allTraffic()
            .filter(
                group ->
                    group.inputs().contains(input)
                        && classes.stream().anyMatch(each -> group.classes().share(each) > 0))
            .toList();
    double turns =
        (double) (spec.fabric().pause().delay() + 1) * spec.fabric().rates().input(input).share();
    double densest = 0;
    double longest = 1;
    int remainders = 0;
    for (TrafficSpec group : groups) {
      Unmet.unless(
          !(group.recorded() && group.hasPackets())
              && (!group.hasPackets() || !group.packets().isGeometric()),
          "packets whose largest size is stated");
      densest = Math.max(densest, cellsPerTurn(group, spec.units()));
      remainders += hasRemainders(group, spec.units()) ? 1 : 0;
      longest = Math.max(longest, group.hasPackets() ? group.packets().longest() : 1);
    }
    // Timed in bytes, a packet that began earlier can also end within those turns.
    return groups.isEmpty()
        ? 0
        : Math.ceil(turns * densest - 1e-9)
            + remainders
            + longest
            - 1
            + (spec.units().framed() ? longest : 0);
  }

  /**
   * Tells an incast whose last packet takes what is left, and so can waste one more cell in each
   * block.
   */
  private static boolean hasRemainders(TrafficSpec group, Units units) {
    PacketSizes sizes = group.line().sizes();
    return sizes != null
        && group.settings().has("size")
        && (!sizes.bytes().isFixed() || block(group, units) % sizes.bytes().shortest() > 0);
  }

  private static double block(TrafficSpec group, Units units) {
    return units.bytesOf(group.settings().number("size"));
  }

  /**
   * A packet fills its cells worst if it is the shortest, or the first beyond that to need one more
   * cell.
   */
  private static double cellsPerTurn(TrafficSpec group, Units units) {
    PacketSizes sizes = group.line().sizes();
    if (sizes == null) {
      return 1;
    }
    double payload = units.payloadBytes();
    double shortest = sizes.bytes().shortest();
    double ofRemainders = hasRemainders(group, units) ? units.cellBytes() / block(group, units) : 0;
    return ofRemainders
        + DoubleStream.of(
                shortest, Math.ceil(shortest / payload) * payload + 1, sizes.bytes().longest())
            .filter(bytes -> bytes <= sizes.bytes().longest())
            .map(
                bytes -> Math.ceil(bytes / payload) * units.cellBytes() / (bytes + units.framing()))
            .max()
            .orElseThrow();
  }
}
