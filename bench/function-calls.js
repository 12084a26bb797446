// The calls that `functions.js` times, by family, and the columns that they read.

/** Each row's value, from `n`, which is scattered over 0 to 2^31. */
export const COLUMNS = {
  int1: 'int(n % 1000000)',
  int2: 'int(n % 977 + 1)',
  small: 'int(n % 12 + 1)',
  long1: 'n * 1000',
  long2: 'n % 1000003 + 1',
  unit: 'n / 2147483648D',
  double1: '(n % 10000000) / 100D + 1',
  double2: 'n / 7D',
  float1: 'float(n / 7000D)',
  money: 'CAST((n % 100000000) * 0.01 AS DECIMAL(12, 2))',
  rate: 'CAST((n % 9973 + 1) * 0.0001 AS DECIMAL(6, 4))',
  huge: 'CAST(n * 1234567.891 AS DECIMAL(38, 18))',
  flag1: 'n % 3 = 0',
  flag2: 'n % 5 < 2',
  sparse: 'if(n % 4 = 0, NULL, int(n % 1000))',
  date1: 'date_from_unix_date(int(n % 11000 + 10000))',
  date2: 'date_from_unix_date(int(n % 997 + 20000))',
  time1: 'timestamp_micros(900000000000000 + n * 400009)',
  time2: 'timestamp_seconds(1700000000 + n % 10000019)',
  wall: 'CAST(timestamp_micros(900000000000000 + n * 400009) AS TIMESTAMP_NTZ)',
  span: 'make_dt_interval(0, 0, 0, n % 1000003)',
  months: 'make_ym_interval(0, int(n % 977))',
  ints1: 'array(int(n % 97), int(n % 13), int(n % 7), int(n % 11), int(n % 5))',
  ints2: 'array(int(n % 3), int(n % 17), int(n % 19))',
  words: "array(concat('a', n % 97), concat('b', n % 13), concat('c', n % 7))",
  nested: 'array(array(n % 97, n % 13), array(n % 7))',
  entries: "array(('tea', n % 97), ('rice', n % 13))",
  map1: "map('tea', n % 97, 'rice', n % 13, 'salt', n % 7)",
  map2: "map('figs', n % 11, 'oats', n % 5)",
  record: "named_struct('id', n, 'town', concat('Town ', n % 977), 'price', (n % 10000) / 100D)",
  point: "named_struct('n', int(n))",
  bytes: "binary(concat('Order ', n, ' for Bath'))",
  sealed: "aes_encrypt(concat('Order ', n), 'sixteen byte key')",
  avro: "to_avro(concat('Order ', n), '\"string\"')",
  message: "to_protobuf(named_struct('n', int(n)), 'P', X'0A130A0170220E0A015012090A016E180120012805')",
  sketch: "unhex(concat('0201070C03080108', lpad(hex(n % 16777216), 6, '0'), '04'))",
  parsed: "to_variant_object(named_struct('id', n, 'town', concat('Town ', n % 977), 'tags', array(n % 7, 2)))",
};

export const TEXT_COLUMNS = {
  text: "concat('Order ', n, if(n % 8 = 0, ' for Malmö', ' for Bath'), ', UK')",
  word: "concat('Town', n)",
  digits: 'n',
  digit: 'n % 100',
  hexText: 'hex(n * 1000003)',
  base64Text: "base64(concat('Order ', n))",
  flagText: COLUMNS.flag1,
  doubleText: COLUMNS.double1,
  moneyText: COLUMNS.money,
  groupedText: `format_number(${COLUMNS.money}, 2)`,
  dateText: COLUMNS.date1,
  timeText: COLUMNS.time1,
  secondText: COLUMNS.time2,
  spanText: COLUMNS.span,
  dayFirst: `date_format(${COLUMNS.date1}, 'dd/MM/yyyy')`,
  spelled: `date_format(${COLUMNS.time1}, 'd MMM yyyy h:mm a')`,
  pairs: "concat('w:', n % 977, ',h:', n)",
  url: "concat('https://example.org/find/', n % 977, '?q=flint&page=', n)",
  escaped: "concat('Order+', n, '+for+Malm%C3%B6%2C+UK')",
  csv: "concat(n, ',Town ', n % 977, ',', (n % 10000) / 100D)",
  json: `concat('{"id":', n, ',"town":"Town ', n % 977, '","price":', (n % 10000) / 100D, '}')`,
  jsonArray: "concat('[', n, ',', n % 977, ',null]')",
  xml: "concat('<r><id>', n, '</id><town>Town ', n % 977, '</town><price>', (n % 10000) / 100D, '</price></r>')",
};

const SCHEMA = "'id BIGINT, town STRING, price DOUBLE'";
const MESSAGE = "'P', X'0A130A0170220E0A015012090A016E180120012805'";
const KEY = "'sixteen byte key'";
const FIELDS = '2000 + small, small, small, small, small, small';

/** A line is a call. `f|g(…)` stands for a call of each. */
export const CALLS = {
  arithmetic: `
    int1 + int2
    long1 - long2
    double1 * double2
    double1 / double2
    long1 % long2
    long1 DIV long2
    mod|pmod|try_add|try_subtract|try_multiply|try_divide|try_mod(int1, small)
    negative|positive|abs(long1)`,
  decimal: `
    money + rate
    money * rate
    money / rate
    money % rate
    money > rate
    huge + huge
    huge * rate
    huge / rate
    round|bround(money, 1)
    ceil|floor|abs(money)`,
  predicate: `
    int1 = int2
    int1 == int2
    int1 != int2
    double1 < double2
    text <= word
    int1 <=> sparse
    int1 BETWEEN 100 AND 500000
    int1 IN (1, 20, 300)
    flag1 AND flag2
    flag1 OR flag2
    NOT flag1
    ! flag1
    isnull|isnotnull(sparse)
    isnan(double1)
    equal_null(int1, sparse)`,
  conditional: `
    CASE WHEN flag1 THEN int1 WHEN flag2 THEN int2 END
    if|nvl2(flag1, int1, int2)
    coalesce|nvl|ifnull|nullif|greatest|least(sparse, int1)
    nullifzero|zeroifnull(sparse)
    nanvl(double1, double2)
    assert_true(int1 >= 0)
    decode(small, 1, 'low', 2, 'high', 'unknown')`,
  bitwise: `
    long1 & long2
    long1 | long2
    long1 ^ long2
    ~long1
    bitwise_not(long1)
    long1 << small
    long1 >> small
    long1 >>> small
    shiftleft|shiftright|shiftrightunsigned|bit_get|getbit(long1, small)
    bit_count|bitmap_bit_position|bitmap_bucket_number(long1)
    bitmap_count(bytes)`,
  math: `
    sin|cos|tan|cot|sec|csc|asin|acos|atan|sinh|cosh|tanh|asinh|atanh|exp|expm1|degrees|radians(unit)
    acosh|sqrt|cbrt|ln|log|log10|log2|log1p|ceil|ceiling|floor|rint|sign|signum(double1)
    atan2|hypot|pow|power(double1, unit)
    round|bround(double1, 1)
    factorial(small)
    width_bucket(double1, 0, 100000, 10)
    bin|hex(long1)
    conv(digits, 10, 16)`,
  random: `
    rand|random|randn|uuid|monotonically_increasing_id()
    uniform(0, 100)
    randstr(10)`,
  cast: `
    tinyint|smallint|bigint|float|double|decimal|boolean|timestamp(small)
    int|float|decimal(double1)
    double|bigint(money)
    date(time1)
    timestamp(date1)
    CAST(time1 AS TIMESTAMP_NTZ)
    CAST(ints1 AS ARRAY<DOUBLE>)`,
  'cast from text': `
    tinyint|smallint(digit)
    int|bigint(digits)
    float|double(doubleText)
    CAST(moneyText AS DECIMAL(12, 2))
    boolean(flagText)
    binary(text)
    date(dateText)
    timestamp(timeText)
    CAST(spanText AS INTERVAL DAY TO SECOND)
    TRY_CAST(word AS INT)
    TRY_CAST(word AS DOUBLE)`,
  'cast to text': ['int1', 'long1', 'float1', 'double1', 'double2', 'money', 'huge', 'flag1', 'bytes', 'date1', 'time1']
    .concat('span', 'months', 'ints1', 'map1', 'record', 'parsed')
    .map((column) => `string(${column})`)
    .join('\n'),
  datetime: `
    year|quarter|month|day|dayofmonth|dayofyear|dayofweek|weekday|weekofyear|dayname|monthname(date1)
    last_day|unix_date(date1)
    next_day(date1, 'Fri')
    trunc(date1, 'month')
    date_add|dateadd|date_sub|add_months(date1, int2)
    datediff|date_diff(date1, date2)
    date_from_unix_date(int2)
    make_date(2000 + small, small, small)
    hour|minute|second|unix_seconds|unix_millis|unix_micros(time1)
    date_trunc|date_part|datepart('hour', time1)
    date_trunc('month', time1)
    extract(SECOND FROM time1)
    months_between(time1, time2)
    timestampadd(DAY, int2, time1)
    timestampdiff(MONTH, time1, time2)
    time1 - time2
    time1 + span
    time1 + months
    from_utc_timestamp|to_utc_timestamp(time1, 'Europe/Oslo')
    convert_timezone('Asia/Tokyo', 'Europe/Oslo', wall)
    timestamp_seconds|timestamp_millis|timestamp_micros(long2)
    make_timestamp|make_timestamp_ltz|make_timestamp_ntz(${FIELDS})
    try_make_timestamp|try_make_timestamp_ltz|try_make_timestamp_ntz(${FIELDS})
    make_interval|try_make_interval|make_dt_interval|make_ym_interval(small, int2)
    span * small
    window(time1, '1 hour')
    window_time(window(time1, '1 hour'))`,
  'datetime pattern': `
    date_format(time1, 'yyyy-MM-dd HH:mm:ss')
    date_format(time1, 'EEEE d MMM yyyy z')
    from_unixtime(long2)
    to_date(dayFirst, 'dd/MM/yyyy')
    to_timestamp|try_to_timestamp|to_timestamp_ltz|to_timestamp_ntz(spelled, 'd MMM yyyy h:mm a')
    unix_timestamp|to_unix_timestamp(secondText)`,
  string: `
    length|len|char_length|character_length|bit_length|octet_length|ascii|soundex|reverse|mask|sentences(text)
    upper|ucase|lower|lcase|initcap|trim|ltrim|rtrim|btrim(text)
    is_valid_utf8|make_valid_utf8|validate_utf8|try_validate_utf8(text)
    btrim(text, 'OrUK')
    contains|startswith|endswith|instr(text, 'Bath')
    locate|position|find_in_set(' UK', text)
    substring|substr(text, 7, 5)
    left|right|repeat(text, 3)
    lpad|rpad(text, 40, '.')
    overlay(text, '***', 7)
    substring_index|split_part(text, ' ', 2)
    replace|translate(text, 'or', 'an')
    collate(text, 'UTF8_LCASE') = word
    collate(text, 'UNICODE_CI') = word
    concat|levenshtein(text, word)
    concat_ws('/', text, word)
    elt(small % 2 + 1, text, word)
    chr|char|space(small)
    luhn_check(digits)`,
  'number format': `
    format_number(double1, 2)
    format_number(money, 2)
    to_char|to_varchar(money, '999,999.99')
    to_number|try_to_number(groupedText, '999,999.99')
    format_string|printf('%d: %.2f', int1, double1)
    format_string('%tF %<tb', long1)`,
  regex: `
    like|ilike(text, '%for B_th%')
    rlike|regexp|regexp_like|regexp_count|regexp_instr|regexp_substr(text, '[0-9]+ ')
    regexp_extract|regexp_extract_all(text, '([0-9]+) ')
    regexp_replace(text, '[0-9]+', '#')
    split(text, ' ')`,
  encoding: `
    base64|hex(bytes)
    decode(bytes, 'UTF-8')
    encode(text, 'UTF-8')
    encode(text, 'UTF-16LE')
    unbase64(base64Text)
    unhex|to_binary|try_to_binary(hexText)
    url_encode(text)
    url_decode|try_url_decode(escaped)
    parse_url|try_parse_url(url, 'HOST')
    parse_url(url, 'QUERY', 'page')`,
  hash: `
    hash|xxhash64(long1)
    hash|xxhash64|crc32|md5|sha|sha1(text)
    sha2(text, 256)`,
  cipher: `
    aes_encrypt(bytes, ${KEY})
    aes_encrypt(bytes, ${KEY}, 'ECB')
    aes_decrypt|try_aes_decrypt(sealed, ${KEY})`,
  array: `
    array|struct(int1, int2)
    named_struct('a', int1, 'b', int2)
    array_repeat(int1, 5)
    sequence(int1, int1 + 4)
    size|cardinality|array_size|array_max|array_min|array_compact|array_distinct(ints1)
    sort_array|array_sort|reverse|shuffle(ints1)
    array_contains|array_position|array_remove|array_append|array_prepend(ints1, small)
    get|element_at|try_element_at(ints1, 2)
    slice|array_insert(ints1, 2, 3)
    concat|array_union|array_intersect|array_except|arrays_overlap|arrays_zip(ints1, ints2)
    flatten(nested)
    array_join(words, ', ')`,
  map: `
    map('a', int1, 'b', int2)
    map_from_arrays(words, ints2)
    map_from_entries(entries)
    str_to_map(pairs)
    map_keys|map_values|map_entries(map1)
    map_contains_key|element_at(map1, 'rice')
    map_concat(map1, map2)`,
  lambda: `
    transform|filter|exists|forall(ints1, x -> x > 5)
    aggregate|reduce(ints1, 0, (x, y) -> x + y)
    array_sort(ints1, (x, y) -> y - x)
    zip_with(ints1, ints2, (x, y) -> x + y)
    map_filter|transform_values(map1, (k, v) -> v > 5)
    transform_keys(map1, (k, v) -> upper(k))
    map_zip_with(map1, map2, (k, x, y) -> nvl(x, y))`,
  format: `
    from_csv(csv, ${SCHEMA})
    from_json(json, ${SCHEMA})
    from_xml(xml, ${SCHEMA})
    from_avro(avro, '"string"', map())
    from_protobuf(message, ${MESSAGE})
    to_protobuf(point, ${MESSAGE})
    to_csv|to_json|to_xml|to_avro(record)
    get_json_object|json_path(json, '$.town')
    json_tuple(json, 'id', 'town')
    json_object_keys(json)
    json_array_length(jsonArray)
    xpath|xpath_string|xpath_boolean(xml, 'r/town/text()')
    xpath_double|xpath_number|xpath_float|xpath_long|xpath_int|xpath_short(xml, 'r/price')`,
  variant: `
    parse_json|try_parse_json(json)
    to_variant_object(record)
    variant_get|try_variant_get(parsed, '$.tags[0]', 'int')
    is_variant_null|schema_of_variant|schema_of_variant_agg(parsed)`,
  reflection: `
    reflect|java_method|try_reflect('java.lang.Integer', 'toHexString', int1)`,
  generator: `
    explode|explode_outer|posexplode|posexplode_outer(ints2)
    inline|inline_outer(entries)
    variant_explode|variant_explode_outer(parsed)
    stack(2, int1, int2)`,
  aggregate: `
    count|first|first_value|last|last_value|any_value|min|max|sum|try_sum|avg|mean|try_avg(double1)
    std|stddev|stddev_samp|stddev_pop|variance|var_samp|var_pop|skewness|kurtosis|median|mode(double1)
    collect_list|array_agg|collect_set(double1)
    percentile(double1, 0.9)
    product(unit)
    percentile_cont|percentile_disc(0.9) WITHIN GROUP (ORDER BY double1)
    corr|covar_pop|covar_samp|max_by|min_by|regr_count|regr_avgx|regr_avgy(double1, double2)
    regr_slope|regr_intercept|regr_r2|regr_sxx|regr_sxy|regr_syy(double1, double2)
    sum|avg(money)
    min|max(text)
    listagg|string_agg(digit)
    any|some|every|bool_and|bool_or|count_if(flag1)
    bit_and|bit_or|bit_xor(long1)
    bitmap_construct_agg(int2)
    bitmap_or_agg(bytes)`,
  sketch: `
    approx_count_distinct|hll_sketch_agg(long1)
    count_min_sketch(long1, 0.01D, 0.9D, 1)
    approx_percentile|percentile_approx(double1, 0.9)
    histogram_numeric(double1, 10)
    hll_sketch_estimate|hll_union_agg(sketch)
    hll_union(sketch, sketch)`,
  window: `
    row_number|rank|dense_rank|percent_rank|cume_dist() OVER (ORDER BY int1)
    ntile(4) OVER (ORDER BY int1)
    lag|lead|nth_value(int1, 2) OVER (ORDER BY int1)`,
};

/** The functions that have no time for each value, by the reason. */
export const UNTIMED = {
  'computed once for a query': `
    collation curdate current_catalog current_database current_date current_schema current_timestamp current_timezone
    current_user e localtimestamp now pi schema_of_avro schema_of_csv schema_of_json schema_of_xml session_user
    spark_partition_id typeof user version`,
  'a property of the file': 'input_file_block_length input_file_block_start input_file_name',
  'a part of GROUP BY': 'grouping grouping_id session_window',
  'a fixed table': 'collations sql_keywords',
  'it only fails': 'raise_error',
};
