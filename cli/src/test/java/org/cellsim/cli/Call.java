package org.cellsim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;

/** One command, run inside the test's process. */
record Call(int status, String out, String err) {
  static final String SMALL =
      "{name: 'Small', switch: {type: 'output-buffered', inputs: 8, outputs: 1, buffer: 10, timing: 'arrivals-first'}, traffic: {type: 'bernoulli', load: 0.1}, run: {slots: 20000}}";

  static Call of(Object... words) {
    String[] args = Arrays.stream(words).map(String::valueOf).toArray(String[]::new);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    return new Call(
        Main.execute(new Terminal(out, err, List.of(args), false), args),
        out.toString(),
        err.toString());
  }

  Call expecting(int expected) {
    assertThat(status).as("%s%s", err, out).isEqualTo(expected);
    return this;
  }

  JsonNode json() throws IOException {
    return new ObjectMapper().readTree(out);
  }
}
