package org.cellsim.cli.view;

import java.util.List;

/** A part of a page, which can be shown as plain text or as HTML. */
public sealed interface Block {
  record Heading(String text) implements Block {}

  record Paragraph(String text) implements Block {}

  /** A table; its title and header may be empty. */
  record Table(String title, List<String> header, List<List<String>> rows) implements Block {}
}
