-- What listing and searching the catalogue needs. Nothing here uses an extension or the database's locale: lower()
-- runs in the "C" collation, where it changes ASCII letters alone, and the other alphabets are spelled out.

CREATE FUNCTION small_letters(letters text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN replace(translate(lower(letters COLLATE "C"),
        'ÆÐÞŊŒƏẞØøĐđĦħŁłı'
        'ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩς'
        'АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯЂЄЅІЈЉЊЋЏҐҒҚҢҮҰҲҶҺӘӨ'
        'ԱԲԳԴԵԶԷԸԹԺԻԼԽԾԿՀՁՂՃՄՅՆՇՈՉՊՋՌՍՎՏՐՑՒՓՔՕՖ',
        'æðþŋœəßooddhhlli'
        'αβγδεζηθικλμνξοπρστυφχψωσ'
        'абвгдежзиклмнопрстуфхцчшщъыьэюяђєѕіјљњћџґғқңүұҳҷһәө'
        'աբգդեզէըթժիլխծկհձղճմյնշոչպջռսվտրցւփքօֆ'), 'ß', 'ss');

-- The start of a text without letter case or accents. 500 characters fit an index entry and a tsvector's lexeme.
CREATE FUNCTION plain_text(original text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN left(CASE
    WHEN octet_length(original) = length(original) THEN lower(original COLLATE "C")
    ELSE small_letters(regexp_replace(normalize(left(original, 500), NFKD) COLLATE "C", '[\u0300-\u036F]+', '', 'g'))
END, 500);

-- Spaces and punctuation part words. A symbol is a word of its own, so that "100%" is not "100", and so is each emoji
-- and each character of the scripts that are written without spaces.
CREATE FUNCTION words(original text) RETURNS text[] LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN array_remove(string_to_array(
    regexp_replace(
        regexp_replace(
            plain_text(original) COLLATE "C",
            '[\u0001-\u001F!"''(),./:;<>?\[\]^`{|}~\u007F-\u00A1«·»¿\u2000-\u206F\u3001-\u3003\u3008-\u301F\u30FB-]', ' ', 'g'),
        '[#$%&*+=@\\_\u0E00-\u0EFF\u3040-\u30FF\u3400-\u9FFF\U0001F300-\U0001FAFF]', ' \& ', 'g'),
    ' '), '');

-- Matches titles in which each word of the search begins some word. Null for a search that has no words.
CREATE FUNCTION word_query(search text) RETURNS tsquery LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN (SELECT string_agg('''' || replace(word, '\', '\\') || ''':*', ' & ')::tsquery FROM unnest(words(search)) AS word);

CREATE FUNCTION labels_bytes(labels text[]) RETURNS integer LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN octet_length(array_to_string(labels, ','));

ALTER TABLE items
    ADD COLUMN sort_title    text COLLATE "C" GENERATED ALWAYS AS (left(plain_text(title), 100)) STORED,
    ADD COLUMN title_words   tsvector GENERATED ALWAYS AS (array_to_tsvector(words(title))) STORED,
    -- Lets a page of very large items be cut short before they are read.
    ADD COLUMN content_bytes integer GENERATED ALWAYS AS (
        coalesce(octet_length(title), 0) + labels_bytes(genres || tags) + octet_length(attributes::text)) STORED;

-- Untitled items come last in both directions, which takes an index for each.
CREATE INDEX items_by_title ON items (coalesce(sort_title, chr(1114111)), item_id);
CREATE INDEX items_by_title_descending ON items (coalesce(sort_title, ''), item_id);
CREATE INDEX items_by_age ON items (created_at, item_id);
CREATE INDEX items_hidden ON items (item_id) WHERE hidden;
CREATE INDEX items_by_word ON items USING gin (title_words);
CREATE INDEX items_by_genre ON items USING gin (genres);
CREATE INDEX items_by_tag ON items USING gin (tags);
CREATE INDEX items_by_attribute ON items USING gin (attributes jsonb_path_ops);
