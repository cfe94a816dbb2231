-- materialized: view
-- Those curves with their hours as a list, for the few questions that go hour by hour.
-- needs: curve_months
select
    *,
    [
        h1, h2, h3, h4, h5, h6, h7, h8, h9, h10, h11, h12, h13,
        h14, h15, h16, h17, h18, h19, h20, h21, h22, h23, h24, h25
    ] as hourly_wh
from billed_curves
