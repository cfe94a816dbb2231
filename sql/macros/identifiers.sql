-- What points and invoices go by.

-- As `lake.writer.bucket_of`: the first three hex digits of the POD's MD5.
create or replace macro bucket_of(pod) as ('0x' || left(md5(pod), 3))::smallint;

-- `place` tells apart the invoices that one run makes for a point.
create or replace macro invoice_id_of(pod, place) as
concat_ws('-', strftime(getvariable('billing_month'), '%Y%m'), getvariable('round'), pod, place);

-- Later than every source and commit.
create or replace macro highest_bigint() as 9223372036854775807;
