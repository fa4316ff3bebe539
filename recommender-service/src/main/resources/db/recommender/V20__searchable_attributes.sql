-- The attributes that search reads, beside those whose role is text or alias. A column of attribute_settings would need a
-- lock that waits for every running build.
CREATE TABLE searchable_attributes (
    name text COLLATE "C" PRIMARY KEY
);
