package org.cellsim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ManualTest {
  private static final Pattern LINK = Pattern.compile("]\\(([^)#]*)(?:#([^)]*))?\\)");

  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("../docs"))) {
      return Stream.concat(
              Stream.of(Path.of("../README.md")),
              files.filter(file -> file.toString().endsWith(".md")))
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void aScriptFollowsEveryPageWithCommands(Path page) throws IOException {
    String text = Files.readString(page);
    String script = Files.readString(Path.of("../.ci/run"));
    assertThat(text)
        .as("a command outside an sh block")
        .doesNotContainPattern("```\\R(\\./)?(cellsim|mvn|java) ");
    assertThat(script.contains(Path.of("..").relativize(page).toString().replace('\\', '/')))
        .isEqualTo(text.contains("```sh"));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsSomewhere(Path page) throws IOException {
    for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(
                Files.readAllLines(target).stream()
                    .filter(line -> line.startsWith("#"))
                    .map(
                        line ->
                            line.replaceAll("[^\\w -]", "")
                                .strip()
                                .replace(' ', '-')
                                .toLowerCase(Locale.ROOT)))
            .as("%s in %s", link.group(), page)
            .contains(link.group(2));
      }
    }
  }

  @Test
  void theIndexNamesEveryPageAndTheGalleryEveryFigure() throws IOException {
    assertThat(Path.of("../docs/README.md"))
        .content(StandardCharsets.UTF_8)
        .contains(
            pages().stream()
                .map(page -> page.getFileName() + ")")
                .filter(name -> !name.startsWith("README"))
                .toList());
    assertThat(Path.of("../docs/gallery.md"))
        .content(StandardCharsets.UTF_8)
        .contains(Bundled.under("figures").stream().map(name -> name + ".svg").toList());
  }
}
