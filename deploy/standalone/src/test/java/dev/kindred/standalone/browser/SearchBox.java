package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** Looks into the search box of the browser's page, which a selector of the page cannot reach. */
record SearchBox(Browser browser) {
    static final String RESULTS = "li [part=title]";
    static final String STATUS = "[part=status]";

    /** Runs the body of an async function, in which `box` is the element and `input` its input. */
    Object run(String script, Object... arguments) {
        return browser.driver().executeScript("""
                const box = document.querySelector("kindred-search");
                const input = box?.shadowRoot?.querySelector("input");
                return (async () => {%s})()""".formatted(script), arguments);
    }

    void open(String url) {
        browser.open(url);
        expect("idle");
    }

    /** Keys sent to an element in a shadow root would first take its focus away, and so close the suggestions. */
    void type(CharSequence... keys) {
        expectScript("(input?.focus(), Boolean(input))", true);
        new Actions(browser.driver()).sendKeys(keys).perform();
    }

    void typeOver(CharSequence... keys) {
        expectScript("(input?.select(), Boolean(input))", true);
        type(keys);
    }

    void search(String query) {
        typeOver(query, Keys.ENTER);
    }

    void click(String css) {
        browser.eventually(() -> browser.driver()
                .findElement(By.cssSelector("kindred-search"))
                .getShadowRoot()
                .findElement(By.cssSelector(css))
                .click());
    }

    List<String> texts(String css) {
        Object texts = run("return [...box.shadowRoot.querySelectorAll(arguments[0])].map(e => e.textContent)", css);
        return ((List<?>) texts).stream().map(String::valueOf).toList();
    }

    void expect(String state) {
        expectScript("box?.getAttribute('state')", state);
    }

    void expectTexts(String css, String... texts) {
        browser.eventually(() -> assertThat(texts(css)).as(css).containsExactly(texts));
    }

    void expectScript(String expression, Object value) {
        browser.eventually(
                () -> assertThat(run("return " + expression)).as(expression).isEqualTo(value));
    }
}
