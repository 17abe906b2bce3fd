package org.svarkit.common.text;

import java.util.List;
import java.util.stream.Collectors;

/** Keeps a user's text from being read as HTML or SVG. */
public final class Markup {
    private Markup() {}

    /** Characters that XML forbids become spaces. */
    public static String escape(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            int letter = text.codePointAt(i);
            boolean forbidden = (letter < ' ' && letter != '\n')
                    || (letter >= 0xD800 && letter <= 0xDFFF)
                    || letter == 0xFFFE
                    || letter == 0xFFFF;
            switch (letter) {
                case '&' -> safe.append("&amp;");
                case '<' -> safe.append("&lt;");
                case '>' -> safe.append("&gt;");
                case '"' -> safe.append("&quot;");
                case '\'' -> safe.append("&#39;");
                default -> safe.appendCodePoint(forbidden ? ' ' : letter);
            }
        }
        return safe.toString();
    }

    public static String list(List<String> sentences) {
        return sentences.isEmpty()
                ? ""
                : sentences.stream()
                        .map(sentence -> element("li", sentence))
                        .collect(Collectors.joining("", "<ul>", "</ul>"));
    }

    /** An element whose content is plain text. */
    public static String element(String tag, String text) {
        return "<" + tag + ">" + escape(text) + "</" + tag.split(" ", 2)[0] + ">";
    }
}
