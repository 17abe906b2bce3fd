package org.svarkit.expressions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Period;
import org.svarkit.api.syntax.Expression;

class ParserTest {

    @Test
    void readsSpansDatesAndQuotedNames() {
        var comparison =
                (Expression.Comparison) new Source("f('real gdp', 0..5, 1979-10..1979-12, 1979 - 10) <= -.5").parse();
        List<Expression> arguments = ((Expression.Call) comparison.left()).arguments();

        assertEquals("<=", comparison.relation());
        assertEquals(new Expression.Literal(-0.5, 52), comparison.right());
        assertEquals(new Expression.Name("real gdp", 2), arguments.get(0));
        assertEquals(
                new Expression.Span(new Expression.Literal(0, 14), new Expression.Literal(5, 17), 14),
                arguments.get(1));
        assertEquals(new Expression.Date(Period.month(1979, 12), 29), ((Expression.Span) arguments.get(2)).last());
        assertInstanceOf(Expression.Arithmetic.class, arguments.get(3));
    }

    @Test
    void pointsAtTheFault() {
        assertTrue(assertThrows(InputException.class, () -> new Source("1 + * 2").parse())
                .getMessage()
                .endsWith("\n  1 + * 2\n      ^"));
        assertThrows(InputException.class, () -> new Source("(".repeat(50_000)).parse());
        assertThrows(InputException.class, () -> new Source("1+".repeat(50_000) + "1").parse());
    }

    @Test
    void anyTextIsParsedOrRefused() {
        Random random = new Random(1);
        List<String> pieces = List.of(
                "x", "f(", ")", "(", ",", "'", "1", ".", "..", "e", "-", "^", "=", "<", "1979Q7", "1979-10", " ", "é");
        int parsed = 0;
        for (int trial = 0; trial < 20_000; trial++) {
            String text = random.ints(random.nextInt(9), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining());
            try {
                parsed += new Source(text).parse().position() < text.length() ? 1 : 0;
            } catch (InputException refusal) {
                assertTrue(refusal.getMessage().endsWith("^"), text);
            }
        }
        assertTrue(parsed > 500);
    }
}
