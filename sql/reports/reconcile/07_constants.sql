-- For the rest, a constant amount a kWh or a month that would explain the difference. Each point proposes the
-- roundest ones that fit it, and takes the one that fits most points on its offer. A point that is alone
-- takes its own, if that has two digits at most. These are guesses, so they are made in floating point.
with puzzles as (
    select
        gaps.pod,
        gaps.ours.offer,
        gaps.gap_eur::double as gap_eur,
        unnest(['per_kwh', 'per_month']) as cause,
        unnest([gaps.ours.kwh::double, gaps.ours.months::double]) as quantity,
        -- What rounding can add: a monthly charge is one line, and a price of energy may be several.
        unnest([0.0201, if(gaps.theirs.net_eur is null or gaps.ours.months != 1, 0.0151, 0.0051)]) as slack_eur,
        count(*) over (partition by gaps.ours.offer) as peer_count
    from gaps
    inner join plain_causes on gaps.pod = plain_causes.pod
    where plain_causes.cause is null and differs(gaps.gap_eur, 0)
),

proposals as (
    select
        puzzles.pod,
        puzzles.offer,
        puzzles.cause,
        min(tried.digits) as digits,
        arg_min(to_significant_digits(puzzles.gap_eur / puzzles.quantity, tried.digits), tried.digits) as constant
    from puzzles
    cross join range(1, 8) as tried (digits)
    where
        puzzles.quantity != 0
        and abs(
            to_significant_digits(puzzles.gap_eur / nullif(puzzles.quantity, 0), tried.digits) * puzzles.quantity
            - puzzles.gap_eur
        ) <= least(puzzles.slack_eur, 0.0101)
    group by puzzles.pod, puzzles.offer, puzzles.cause
),

popular as (
    select
        offer,
        cause,
        constant,
        min(digits) as digits
    from proposals
    group by offer, cause, constant
    qualify row_number() over (
        partition by offer, cause order by count(*) desc, min(proposals.digits) asc, constant asc
    ) <= 25
),

fitting as (
    select
        puzzles.pod,
        puzzles.peer_count,
        popular.*,
        count(*) over (partition by popular.offer, popular.cause, popular.constant) as support
    from puzzles
    inner join popular on puzzles.offer = popular.offer and puzzles.cause = popular.cause
    where abs(popular.constant * puzzles.quantity - puzzles.gap_eur) <= puzzles.slack_eur
),

-- Among thousands of differences, a few will fit any figure by chance, and many a round one of their own.
shared as (
    select * exclude (peer_count) from fitting
    where support >= 2 + peer_count // 200
),

few_alone as (
    select offer from puzzles
    anti join shared using (pod)
    group by offer
    having count(distinct pod) <= 20
),

options as (
    from shared
    union all by name
    select
        *,
        1 as support
    from proposals
    semi join few_alone using (offer)
    where digits <= 2
)

-- Points with equal kWh fit both kinds alike. Whole euros are then taken for a monthly charge.
select
    pod,
    cause,
    try_cast(constant as decimal(18, 8)) as constant_eur,
    count(distinct cause) over (partition by pod, support, digits) = 2 as is_either
from options
qualify row_number() over (
    partition by pod order by support desc, digits asc, constant = round(constant) desc, cause asc, constant asc
) = 1
