package org.svarkit.report;

/** Keeps a user's text from being read as HTML or SVG. */
public final class Markup {
    private Markup() {}

    public static String escape(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        for (char character : text.toCharArray()) {
            switch (character) {
                case '&' -> safe.append("&amp;");
                case '<' -> safe.append("&lt;");
                case '>' -> safe.append("&gt;");
                case '"' -> safe.append("&quot;");
                default -> safe.append(character < ' ' && character != '\n' ? ' ' : character);
            }
        }
        return safe.toString();
    }
}
