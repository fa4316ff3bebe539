package dev.kindred.recommender.experiment;

import static dev.kindred.recommender.scenario.WrittenRules.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PromotionTest {

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            unchanged scenario | {'filter': {'a': 1}} | {'filter': {'a': 1}} | {'filter': {'b': 2}} | {'filter': {'b': 2}}
            gained condition | {'filter': {'a': 1}} | {'filter': {'a': 1, 'c': 3}} | {'filter': {'b': 2}} | {'filter': {'b': 2, 'c': 3}}
            first condition | {} | {'filter': {'c': 3}} | {'filter': {'b': 2}} | {'filter': {'b': 2, 'c': 3}}
            nested condition | {'filter': {'a': 1}} | {'filter': {'and': [{'a': 1}, {'c': 3}]}} | {'filter': {'a': 1, 'b': 2}} | {'filter': {'a': 1, 'b': 2, 'c': 3}}
            lost condition | {'filter': {'a': 1}} | {} | {'filter': {'a': 1, 'b': 2}} | {'filter': {'b': 2}}
            removed filter | {'filter': {'a': 1}} | {'filter': {'a': 1, 'c': 3}} | {'filter': null} | {'filter': {'c': 3}}
            tested value | {'filter': {'a': 1}} | {'filter': {'a': 1, 'c': 3}} | {'filter': {'a': 2}} | {'filter': {'a': 2, 'c': 3}}
            changed and removed | {'filter': {'a': 1}} | {'filter': {'a': 3}} | {'filter': null} | {'filter': {'a': 3}}
            two negations | {} | {'filter': {'not': {'a': 3}}} | {'filter': {'not': {'b': 2}}} | {'filter': {'and': [{'not': {'b': 2}}, {'not': {'a': 3}}]}}
            all seen again | {'exclude_events': {'cart': '1d'}} | {} | {'exclude_events': {'cart': '1d', 'view': '2d'}} | {'exclude_events': {'cart': '1d', 'view': '2d'}}
            gained pin | {} | {'pins': [{'item_id': 'x', 'position': 1}]} | {'pins': [{'item_id': 'y', 'position': 2}]} | {'pins': [{'item_id': 'y', 'position': 2}, {'item_id': 'x', 'position': 1}]}
            same boost | {'boosts': [{'filter': {}, 'factor': 2}]} | {'boosts': [{'filter': {}, 'factor': 3}]} | {'boosts': [{'filter': {}, 'factor': 5}]} | {'boosts': [{'filter': {}, 'factor': 5}]}
            gained exclusion | {} | {'exclude_events': {'cart': '1d'}} | {'exclude_events': {'view': '2d'}} | {'exclude_events': {'view': '2d', 'cart': '1d'}}
            gained attribute | {'attributes': ['a']} | {'attributes': ['a', 'c']} | {'attributes': ['b']} | {'attributes': ['b', 'c']}
            same number | {'limit': 3} | {'limit': 4, 'explore': 0.1} | {'limit': 5} | {'limit': 5, 'explore': 0.1}
            untested number | {'limit': 3} | {'limit': 4} | {'limit': 3} | {'limit': 4}
            """)
    void keepsWhatEitherSideChanged(String name, String base, String current, String variant, String promoted) {
        ObjectNode scenario = json(current);

        scenario.setAll(Promotion.overrides(json(variant), json(base), scenario));

        assertThat(scenario).isEqualTo(json(promoted));
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            no edit | {'limit': 3} | {'limit': 3} | {'limit': 5} | {'limit': 5}
            same number | {'limit': 3} | {'limit': 4} | {'limit': 5} | {'limit': 4}
            lost condition | {'filter': {'a': 1}} | {} | {'filter': {'a': 2, 'b': 2}} | {'filter': {'b': 2}}
            moved pin | {'pins': [{'item_id': 'x', 'position': 1}]} | {'pins': [{'item_id': 'x', 'position': 3}]} | {'pins': [{'item_id': 'y', 'position': 2}]} | {'pins': [{'item_id': 'y', 'position': 2}, {'item_id': 'x', 'position': 3}]}
            """)
    void canTellTheOutcomeIfLaterEditsWon(String name, String base, String current, String variant, String kept) {
        assertThat(Promotion.keepingEdits(json(variant), json(base), json(current)))
                .isEqualTo(json(kept));
    }

    @Test
    void aConditionThatBothChangedIsRefusedByName() {
        assertThatThrownBy(() -> Promotion.overrides(
                        json("{'filter': {'a': 2}}"), json("{'filter': {'a': 1}}"), json("{'filter': {'a': 3}}")))
                .hasMessageContaining("two values for 'a'");
    }
}
