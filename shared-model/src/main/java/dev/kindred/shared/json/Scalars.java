package dev.kindred.shared.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import dev.kindred.shared.Text;
import java.io.IOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;

/** Readers that refuse what Jackson would coerce, and text that could not be stored. */
final class Scalars {
    private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59.999999999Z");

    private Scalars() {}

    /** A refusal whose message completes a sentence that starts with the field's name. */
    static final class Refusal extends JsonMappingException {
        Refusal(JsonParser parser, String cause) {
            super(parser, cause);
        }
    }

    static final class TextReader extends JsonDeserializer<String> {
        @Override
        public String deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            if (!parser.hasToken(JsonToken.VALUE_STRING)) {
                throw new Refusal(parser, "must be a string");
            }
            return checked(parser, Text.fault(parser.getText()));
        }
    }

    static final class IdReader extends JsonDeserializer<String> {
        @Override
        public String deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            if (!parser.hasToken(JsonToken.VALUE_STRING) && !parser.hasToken(JsonToken.VALUE_NUMBER_INT)) {
                throw new Refusal(parser, "must be a string or an integer");
            }
            return checked(parser, Text.idFault(parser.getText()));
        }
    }

    static final class TimeReader extends JsonDeserializer<Instant> {
        private static final String EXPECTED = "must be an RFC 3339 time such as 2026-01-31T12:00:00Z";

        @Override
        public Instant deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            if (!parser.hasToken(JsonToken.VALUE_STRING)) {
                throw new Refusal(parser, EXPECTED);
            }
            try {
                Instant time =
                        OffsetDateTime.parse(parser.getText().replace(' ', 'T')).toInstant();
                if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
                    throw new Refusal(parser, "must lie between the years 1 and 9999");
                }
                return time;
            } catch (DateTimeParseException e) {
                throw new Refusal(parser, EXPECTED + ", not " + Text.quote(parser.getText()));
            }
        }
    }

    private static String checked(JsonParser parser, @Nullable String fault) throws IOException {
        if (fault != null) {
            throw new Refusal(parser, fault);
        }
        return parser.getText();
    }
}
