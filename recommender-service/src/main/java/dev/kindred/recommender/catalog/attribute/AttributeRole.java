package dev.kindred.recommender.catalog.attribute;

import dev.kindred.shared.Internal;
import java.util.List;
import java.util.Locale;

/** What Kindred does with an attribute, beyond filtering and sorting on it. */
@Internal
public enum AttributeRole {
    TEXT(Visibility.USERS, "description"),
    VECTOR(Visibility.USERS, "embedding"),
    GROUP(Visibility.USERS, "group_id", "item_group_id"),
    PUBLISHED(Visibility.USERS, "published_at"),
    PRICE(Visibility.PUBLIC, "price"),
    IMAGE(Visibility.PUBLIC, "image_url"),
    URL(Visibility.PUBLIC, "url"),
    ALIAS(Visibility.USERS, "aliases"),
    EXPIRES(Visibility.USERS, "expires_at"),
    SALE_PRICE(Visibility.USERS, "sale_price"),
    SALE_FROM(Visibility.USERS, "sale_from"),
    SALE_UNTIL(Visibility.USERS, "sale_until"),
    REGULAR_PRICE(Visibility.PUBLIC, "regular_price"),
    CURRENCY(Visibility.PUBLIC, "currency");

    private final Visibility visibility;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> usualNames;

    AttributeRole(Visibility visibility, String... usualNames) {
        this.visibility = visibility;
        this.usualNames = List.of(usualNames);
    }

    Visibility usualVisibility() {
        return visibility;
    }

    /** The attributes that have it unless something else is set. */
    List<String> usualNames() {
        return usualNames;
    }

    /** An item may have any number of texts, but one price: giving that role to an attribute takes it from the rest. */
    boolean isShared() {
        return this == TEXT;
    }

    boolean isSearched() {
        return this == TEXT || this == ALIAS;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
