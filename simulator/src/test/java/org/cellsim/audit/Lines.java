package org.cellsim.audit;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A switch whose cells wait at its outputs in order, with ports of several rates.
 *
 * @param inputs the share of each, in sixtieths
 * @param sizes the bytes of packets, all equally likely; none for single cells
 * @param framing -1 if lines are timed in cells
 */
record Lines(
    List<Integer> inputs,
    List<Integer> outputs,
    boolean shared,
    int buffer,
    Timing timing,
    boolean stores,
    int framing,
    List<Integer> sizes,
    boolean poisson,
    double load) {
  static final int CELL = 64;

  String json() {
    String rows =
        IntStream.range(0, sizes.size())
            .mapToObj(at -> "[" + sizes.get(at) + "," + (at + 1.0) / sizes.size() + "]")
            .collect(joining(",", "[", "]"));
    return "'link':{'rate':6e9,'cell':"
        + CELL
        + (framing < 0 ? "" : ",'framing':" + framing)
        + "},'switch':{'type':'"
        + (shared ? "shared-buffer" : "output-buffered")
        + "','inputs':"
        + inputs.size()
        + ",'outputs':"
        + outputs.size()
        + ",'timing':'"
        + timing.key()
        + "','inputRates':"
        + rates(inputs)
        + ",'outputRates':"
        + rates(outputs)
        + (buffer == Design.INFINITE ? "" : ",'buffer':" + buffer)
        + (stores ? ",'forwarding':'store-and-forward'" : "")
        + "},'traffic':{'type':'"
        + (poisson ? "poisson" : "bernoulli")
        + "','load':"
        + load
        + (sizes.isEmpty()
            ? ""
            : ",'packet':{'type':'table','interpolate':'step','rows':" + rows + "}")
        + "}";
  }

  private static String rates(List<Integer> shares) {
    return IntStream.range(0, shares.size())
        .mapToObj(port -> "'" + port + "':'" + shares.get(port) + "00 Mb/s'")
        .collect(joining(",", "{", "}"));
  }
}
