-- What is wrong with a point's one-off items.
select
    pm_id,
    'unpriced_item' as reason,
    component
    || ' of '
    || day
    || ' needs '
    || if(amount_eur is null, 'amount_eur', 'vat_rate')
    || ' in the charges table' as detail
from item_lines
where amount_eur is null or vat_rate is null or abs(amount_eur) >= 100000000
