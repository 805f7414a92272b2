package org.cellsim.audit;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Any graph of output-buffered elements with the same-slot timing, with one host at each.
 *
 * @param reach the latency of the hosts' links
 */
record Mesh(
    List<Cable> cables,
    int reach,
    String routing,
    int buffer,
    List<Source> sources,
    Pattern pattern) {
  /** A link between two elements, in both directions. */
  record Cable(int from, int to, int latency) {}

  int elements() {
    return sources.size();
  }

  String json() {
    Stream<String> inner =
        cables.stream()
            .map(
                cable ->
                    "{'from':'s%d','to':'s%d','latency':%d}"
                        .formatted(cable.from(), cable.to(), cable.latency()));
    Stream<String> outer =
        IntStream.range(0, elements())
            .mapToObj(
                host -> "{'from':'h%d','to':'s%d','latency':%d}".formatted(host, host, reach));
    return "'network':{'type':'graph','routing':'%s','hosts':%s,'links':%s},'switch':{'type':'output-buffered','buffer':%d},'traffic':%s"
        .formatted(
            routing,
            IntStream.range(0, elements()).mapToObj(host -> "'h" + host + "'").toList(),
            Stream.concat(inner, outer).toList(),
            buffer,
            IntStream.range(0, elements())
                .mapToObj(
                    host ->
                        "{%s,'inputs':[%d],'pattern':%s}"
                            .formatted(sources.get(host).json(), host, pattern.json()))
                .toList());
  }
}
