-- What a document needs to know of its customer. The check digits agree with python-stdnum, which is
-- too slow to call for each invoice of a run.

create or replace macro compact_code(code) as
nullif(upper(replace(replace(replace(trim(code), ' ', ''), '-', ''), ':', '')), '');

create or replace macro is_blank(words) as not coalesce(regexp_matches(words, '[\pL\pN]'), false);

create or replace macro is_italian(country) as coalesce(country, 'IT') = 'IT';

create or replace macro digit_at(code, place) as ascii(code[place]) - 48;

create or replace macro doubled_at(code, place) as digit_at(code, place) * 2 - if(digit_at(code, place) > 4, 9, 0);

create or replace macro is_partita_iva(code) as
case
    when not regexp_full_match(code, '[0-9]{7}(0[0-9][1-9]|0[1-9]0|100|120|121|888|999)[0-9]') then false
    when starts_with(code, '0000000') then false
    else (
        digit_at(code, 1) + doubled_at(code, 2) + digit_at(code, 3) + doubled_at(code, 4) + digit_at(code, 5)
        + doubled_at(code, 6) + digit_at(code, 7) + doubled_at(code, 8) + digit_at(code, 9) + doubled_at(code, 10)
        + digit_at(code, 11)
    ) % 10 = 0
end;

create or replace macro even_value(code, place) as ascii(code[place]) - if(code[place] < 'A', 48, 65);

create or replace macro odd_value(code, place) as
list_extract(
    [1, 0, 5, 7, 9, 13, 15, 17, 19, 21, 2, 4, 18, 20, 11, 3, 6, 8, 12, 14, 16, 10, 22, 25, 24, 23],
    even_value(code, place) + 1
);

-- Where two people would share a code, letters stand for some of its digits.
create or replace macro number_at(code, place) as
(strpos('0123456789LMNPQRSTUV', code[place]) - 1) % 10 * 10
+ (strpos('0123456789LMNPQRSTUV', code[place + 1]) - 1) % 10;

create or replace macro days_in_birth_month(code) as
case
    when code[9] = 'B' then if(number_at(code, 7) % 4 = 0, 29, 28)
    when contains('DHPS', code[9]) then 30
    else 31
end;

create or replace macro is_codice_fiscale(code) as
case
    when length(code) = 11 then is_partita_iva(code)
    when not regexp_full_match(code, '[A-Z]{6}[0-9LMNP-V]{2}[A-EHLMPRST][0-9LMNP-V]{2}[A-Z][0-9LMNP-V]{3}[A-Z]')
        then false
    else
        number_at(code, 10) % 40 between 1 and days_in_birth_month(code)
        and (
            odd_value(code, 1) + even_value(code, 2) + odd_value(code, 3) + even_value(code, 4) + odd_value(code, 5)
            + even_value(code, 6) + odd_value(code, 7) + even_value(code, 8) + odd_value(code, 9)
            + even_value(code, 10) + odd_value(code, 11) + even_value(code, 12) + odd_value(code, 13)
            + even_value(code, 14) + odd_value(code, 15)
        ) % 26 = even_value(code, 16)
end;

create or replace macro is_sellers_own(vat_number) as coalesce(vat_number = getvariable('seller_vat_number'), false);

-- The rows of a table of invoices, with their codes compacted and a fault for each group of fields.
-- A foreign VAT number is checked for its shape alone, as SdI does.
create or replace macro judged_customers(invoices) as table
    with compacted as (
        select
            * replace (
                compact_code(tax_code) as tax_code,
                regexp_replace(compact_code(vat_number), '^IT', '') as vat_number
            )
        from query_table(invoices)
    )

    select
        *,  -- noqa: AM04
        case when is_blank(name) then 'name is missing' end as name_fault,
        nullif(concat_ws(
            '; ',
            case when tax_code is null and vat_number is null then 'tax_code or vat_number is missing' end,
            case
                when tax_code is not null and not is_codice_fiscale(tax_code)
                    then 'tax_code ' || tax_code || ' is not a valid codice fiscale'
            end,
            case
                when vat_number is null then null
                when is_italian(country) and not is_partita_iva(vat_number)
                    then 'vat_number ' || vat_number || ' is not a valid partita IVA'
                when not regexp_full_match(vat_number, '[A-Z0-9.+*]{3,28}')
                    then 'vat_number ' || vat_number || ' is not a VAT number'
            end
        ), '') as identity_fault,
        nullif(concat_ws(
            '; ',
            case when is_blank(address) then 'address is missing' end,
            case when is_blank(city) then 'city is missing' end,
            case
                when not is_italian(country) then null
                when postcode is null then 'postcode is missing'
                when not regexp_full_match(postcode, '[0-9]{5}') then 'postcode ' || postcode || ' is not five digits'
            end,
            case
                when is_italian(country) and not regexp_full_match(province, '[A-Z]{2}')
                    then 'province ' || province || ' is not a two-letter code'
            end,
            case
                when
                    not regexp_full_match(country, '[A-Z]{2}')
                    then 'country ' || country || ' is not a two-letter code'
            end
        ), '') as address_fault,
        nullif(concat_ws(
            '; ',
            case
                when not regexp_full_match(sdi_code, '[A-Z0-9]{6,7}')
                    then 'sdi_code ' || sdi_code || ' is not six or seven letters and digits'
                when sdi_code = '000000' then 'sdi_code 000000 has six zeros: a customer without a code has seven'
            end,
            case
                when is_sellers_own(vat_number) then 'vat_number ' || vat_number || ' is the seller''s own'
            end,
            case
                when length(pec) > 256 or not regexp_full_match(pec, '[\w+''-]+(\.[\w+''-]+)*@[\w-]+(\.[\w-]+)+')
                    then 'pec ' || pec || ' is not an email address'
            end
        ), '') as delivery_fault
    from compacted;
