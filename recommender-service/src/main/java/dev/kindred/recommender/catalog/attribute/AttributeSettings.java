package dev.kindred.recommender.catalog.attribute;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every attribute's role and visibility at one moment: what was set, and otherwise what its name suggests. */
@Internal
public final class AttributeSettings {
    public static final AttributeSettings DEFAULTS = new AttributeSettings(List.of());

    /** The role of an attribute whose usual one was taken away. */
    static final String NO_ROLE = "none";

    /** A row of the table. Null stands for the default. */
    public record Stored(
            String name, @Nullable String role, @Nullable String visibility) {}

    private final Map<String, AttributeRole> roles = new TreeMap<>();
    private final Map<String, Visibility> visibilities = new TreeMap<>();

    private final Set<String> searchable;

    public AttributeSettings(List<Stored> stored) {
        this(stored, Set.of());
    }

    public AttributeSettings(List<Stored> stored, Set<String> searchable) {
        this.searchable = Set.copyOf(searchable);
        for (AttributeRole role : AttributeRole.values()) {
            List<String> given = stored.stream()
                    .filter(row -> role.label().equals(row.role()))
                    .map(Stored::name)
                    .toList();
            given.forEach(name -> roles.put(name, role));
            if (role.isShared() || given.isEmpty()) {
                role.usualNames().stream()
                        .filter(name ->
                                stored.stream().noneMatch(row -> row.name().equals(name) && row.role() != null))
                        .forEach(name -> roles.put(name, role));
            }
        }
        roles.forEach((name, role) -> visibilities.put(name, role.usualVisibility()));
        for (Stored row : stored) {
            if (row.visibility() != null) {
                // One that a later release added is at least as strict as any known here.
                visibilities.put(
                        row.name(),
                        Arrays.stream(Visibility.values())
                                .filter(known -> known.label().equals(row.visibility()))
                                .findFirst()
                                .orElse(Visibility.PRIVATE));
            }
        }
        // Kindred copies the price into the regular price, which must not give it away.
        for (String regular : named(AttributeRole.REGULAR_PRICE)) {
            if (stored.stream().noneMatch(row -> row.name().equals(regular) && row.visibility() != null)) {
                named(AttributeRole.PRICE).forEach(price -> visibilities.put(regular, visibilityOf(price)));
            }
        }
    }

    public Optional<AttributeRole> roleOf(String name) {
        return Optional.ofNullable(roles.get(name));
    }

    /** The attributes that have a role, by name. */
    public List<String> named(AttributeRole role) {
        return roles.keySet().stream().filter(name -> roles.get(name) == role).toList();
    }

    /** Those that were marked so. Search also reads texts and aliases. */
    public Set<String> searchable() {
        return searchable;
    }

    public Visibility visibilityOf(String name) {
        return visibilities.getOrDefault(name, Visibility.USERS);
    }

    /** The private attributes, for a caller who may not see them. */
    public Set<String> withheldFrom(Visibility clearance) {
        return visibilities.keySet().stream()
                .filter(name -> !isVisible(name, clearance))
                .collect(Collectors.toUnmodifiableSet());
    }

    public Item shown(Item item, Visibility clearance) {
        ObjectNode visible = item.attributes().objectNode();
        item.attributes().forEachEntry((name, value) -> {
            if (isVisible(name, clearance)) {
                visible.set(name, value);
            }
        });
        return new Item(item.itemId(), item.title(), item.genres(), item.tags(), visible, item.hidden());
    }

    /** Refuses with a 403 if the option reads an attribute that the caller may not see: its effect would tell them. */
    public void requireVisible(String option, Stream<String> names, Visibility clearance) {
        names.filter(name -> !isVisible(name, clearance)).findFirst().ifPresent(name -> {
            throw Problem.forbidden(
                    option + " names the attribute " + Text.quote(name) + ", which this caller may not see");
        });
    }

    public boolean isVisible(String name, Visibility clearance) {
        return visibilityOf(name).compareTo(clearance) <= 0;
    }

    @Override
    public boolean equals(@Nullable Object object) {
        return object instanceof AttributeSettings other
                && roles.equals(other.roles)
                && visibilities.equals(other.visibilities)
                && searchable.equals(other.searchable);
    }

    @Override
    public int hashCode() {
        return Objects.hash(roles, visibilities, searchable);
    }
}
