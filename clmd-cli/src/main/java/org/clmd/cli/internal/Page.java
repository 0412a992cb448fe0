package org.clmd.cli.internal;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.clmd.api.NumericalException;
import org.clmd.cli.internal.plot.Figure;
import org.clmd.cli.internal.plot.Plot;

/** An HTML page that needs no script and no other file. All text that it is given is escaped. */
final class Page {
  private static final String STYLE =
      """
      body { font: 15px/1.5 system-ui, sans-serif; color: #222; max-width: 1140px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word }
      h2 { margin-top: 1.6em; border-bottom: 1px solid #ddd }
      table { border-collapse: collapse; margin: 1em 0 }
      th, td { text-align: left; vertical-align: top; padding: .15em 1.5em .15em 0 }
      th { white-space: nowrap }
      .warning { background: #fff4d6; border-left: 4px solid #e69f00; padding: .4em .8em }
      .verdict { border-left: 8px solid #888; background: #f2f2f2; padding: .7em 1em }
      .verdict strong { display: block; font-size: 1.4em }
      .good { border-color: #009e73; background: #e5f6f0 }
      .fair { border-color: #e69f00; background: #fff4d6 }
      .poor { border-color: #d55e00; background: #fde9dc }
      img { width: 560px; max-width: 100% }
      """;

  private final String title;
  private final StringBuilder body = new StringBuilder();

  private final List<String> gaps = new ArrayList<>();

  Page(String title) {
    this.title = title;
    body.append(element("h1", title));
  }

  void heading(String text) {
    body.append(element("h2", text));
  }

  void paragraph(String text) {
    body.append(element("p", text));
  }

  void warning(String text) {
    body.append("<p class=\"warning\">Warning: ").append(escape(text)).append("</p>\n");
  }

  /** Adds the opening box, whose kind is good, fair, poor or none. */
  void banner(String kind, String lead, String text) {
    body.append(
        "<p class=\"verdict "
            + escape(kind)
            + "\">"
            + element("strong", lead)
            + escape(text)
            + "</p>\n");
  }

  /** Adds a finding, with the options of fit that mend it, unless it names them. */
  void finding(String text, String options) {
    String remedy = text.contains(options) ? "" : "<br>Fit again with " + element("code", options);
    body.append("<p class=\"warning\">" + escape(text) + remedy + "</p>\n");
  }

  /** Adds a part, or says why it is missing. A bad model is when the rest is needed most. */
  void attempt(Runnable part) {
    try {
      part.run();
    } catch (NumericalException e) {
      gaps.add("a part of the report is missing: " + e.getMessage());
      warning(gaps.get(gaps.size() - 1));
    }
  }

  /** Returns why parts are missing. */
  List<String> gaps() {
    return List.copyOf(gaps);
  }

  /** Adds a table whose labels are its first row, or else its first column. */
  void table(List<List<String>> rows, boolean header) {
    body.append("<table>\n");
    for (int r = 0; r < rows.size(); r++) {
      body.append("<tr>");
      for (int c = 0; c < rows.get(r).size(); c++) {
        body.append(element((header ? r : c) == 0 ? "th" : "td", rows.get(r).get(c)));
      }
      body.append("</tr>\n");
    }
    body.append("</table>\n");
  }

  void plots(List<Plot> plots) {
    for (Plot plot : plots) {
      body.append("<img alt=\"")
          .append(escape(plot.description()))
          .append("\" src=\"data:image/png;base64,")
          .append(Base64.getEncoder().encodeToString(new Figure(List.of(plot)).png()))
          .append("\">\n");
    }
  }

  String html() {
    return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        + element("title", title)
        + "<style>\n"
        + STYLE
        + "</style>\n</head>\n<body>\n"
        + body
        + "</body>\n</html>\n";
  }

  private static String element(String tag, String text) {
    return "<" + tag + ">" + escape(text) + "</" + tag + ">\n";
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
