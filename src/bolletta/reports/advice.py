"""What each code means to an operator, and what to do about it. Backticks mark a command or a column."""

from typing import NamedTuple


class Advice(NamedTuple):
    title: str
    action: str


_CORRECT_CONTRACT = "Load a corrected contract row with the same `pod` and `start_date`."

HOLDS = {
    "unknown_offer": Advice(
        "The contract names an offer that has no file",
        "Correct the contract's `offer`, or add the offer's YAML file to the home's `tariffs/`.",
    ),
    "unknown_option": Advice(
        "The contract has an option that its offer lacks",
        "Correct the contract's `options`, or add the option to the offer's file.",
    ),
    "unknown_term": Advice(
        "The contract sets a term that its offer lacks",
        "Blank that `term_` column in the contract, or add the term to the offer's file.",
    ),
    "missing_term": Advice(
        "The offer needs a figure that the contract does not give",
        "Fill that column in the contract and load it again.",
    ),
    "implausible_term": Advice(
        "A term of the contract is beyond what it can be",
        "Correct the contract. A price is in EUR/kWh, not in EUR/MWh or in cents, and a share is from 0 to 1.",
    ),
    "no_energy_price": Advice(
        "The offer has no price for this energy",
        "Add the `F0` price or the phase to the offer's file, or move the contract to another offer.",
    ),
    "unknown_formulation": Advice(
        "The offer has no price for the contract's formulation",
        "Set the contract's `formulation` to one that the offer has, or leave it blank.",
    ),
    "overlapping_contracts": Advice(
        "Two contract rows cover the same day",
        "Give the earlier row an `end_date`, or cancel the wrong one with `cancelled` = yes.",
    ),
    "no_tariff_class": Advice(
        "No tariff class fits the contract", f"Its `use` or its `voltage` is wrong. {_CORRECT_CONTRACT}"
    ),
    "implausible_settlement": Advice(
        "The registers of an opening balance are far from the meter's",
        "Correct the opening balance or the reading. If the meter rolled over, load the reading with its `digits`. "
        "If it was replaced, load the removal and the fitting.",
    ),
    "unpriced_settlement": Advice(
        "An opening settlement lacks a price", "Add the first month's missing rate, or load its missing prices."
    ),
    "long_catch_up": Advice(
        "An opening balance leaves many months to bill",
        "If `billed_until` is mistyped, load the opening balance again. A release bills those months.",
    ),
    "missing_rate": Advice(
        "A regulated rate has no value for the month",
        "Run `bolletta fetch-rates`, or fill in `bolletta tariffs --template MONTH` with what ARERA or Terna "
        "published. To bill on the last known value and settle later, set `provisional_rates_months`.",
    ),
    "missing_prices": Advice(
        "The month's index is incomplete",
        "Run `bolletta fetch-prices FROM TO` for the missing days, or load GME's files with `bolletta ingest`.",
    ),
    "unpriced_item": Advice(
        "A one-off item has no usable amount or VAT rate",
        "Load the row of the charges table again with `amount_eur` and `vat_rate`, or with `cancelled` = yes.",
    ),
    "doubtful_item": Advice(
        "A one-off item is probably not what was meant",
        "Load a credit again with a negative amount. Cancel a misspelt item (`cancelled` = yes) and load it under "
        "its right name. Cancel a repeated one. If the row is right as it is, release the hold.",
    ),
    "zero_reading": Advice(
        "A reading is zero in every register",
        "It may be a placeholder. Ask the distributor for the real reading, or for the flow of the meter change.",
    ),
    "register_backwards": Advice(
        "A register runs backwards",
        "Load the corrected reading, or the meter change that has not arrived. A release bills without the reading "
        "that the hold names; `--drop DAY` names another.",
    ),
    "muddled_meter_change": Advice(
        "A meter change seems to be false, loaded twice, or out of order",
        "Ask the distributor for its date, and load the wrong `removal` and `fitting` rows with `cancelled` = yes.",
    ),
    "unconfirmed_roll_over": Advice(
        "A register seems to have rolled over",
        "Ask the distributor whether the meter passed its last digit, or the reading is wrong.",
    ),
    "no_opening_reading": Advice(
        "A customer moved in after a vacancy, with no opening reading",
        "Load the reading of the day before. If the meter stood still, release: the customer gets the whole advance.",
    ),
    "cancelled_multiplier": Advice(
        "The only reading that stated the meter's multiplier has been cancelled",
        "Load a reading with the right `multiplier`, or release if the meter has none.",
    ),
    "far_above_usual": Advice(
        "Far more energy than the point's history and its declared use",
        "Check the reading, the multiplier and `annual_kwh`. Release if it is true, or with `--drop DAY` if a reading "
        "is false.",
    ),
    "curve_against_registers": Advice(
        "A curve contradicts the registers around it",
        "Check the curve's unit, its point and the multiplier. Cancel the wrong one, or release to bill the curve, "
        "with `--drop DAY` if a reading is false.",
    ),
    "above_power": Advice(
        "More energy than the available power allows",
        "Check the contract's `available_kw` and the meter's multiplier, and ask the distributor about the figures.",
    ),
    "implausible_energy": Advice(
        "The energy is beyond any real supply",
        "The unit or the multiplier is wrong. Load corrected meter data.",
    ),
    "impossible_power": Advice(
        "The contract's power is impossible for its class",
        f"`power_kw` and `available_kw` are in kW. {_CORRECT_CONTRACT} The limits are in the settings' `[holds]`.",
    ),
    "absurd_amount": Advice(
        "A deposit, a one-off item, an opening credit or a past month is too large to be likely",
        "Load its row again, with the right figure in euro or kWh.",
    ),
    "no_consumption_data": Advice(
        "No meter data, and nothing to estimate from",
        "Ask the distributor for the data, load a self-reading, or give the contract an `annual_kwh`.",
    ),
}

WARNINGS = {
    "outside_sale_window": Advice(
        "Supply began outside the offer's sale window",
        "Nothing, if the contract was signed within it. Otherwise correct its `offer` or `activated_on`.",
    ),
    "not_eligible": Advice(
        "The customer is outside the offer's eligibility",
        "Check the contract's `use`, `voltage` and `annual_kwh`, or move the customer to another offer.",
    ),
    "terms_expired": Advice("The contract's terms have run out", "Load a new contract row with the renewed terms."),
    "future_supply": Advice(
        "Days after the invoice date are billed", "Check the month and `--date`, or bill again once the month is over."
    ),
    "interval_above_power": Advice(
        "An interval drew more than the available power",
        "Check the contract's `available_kw`; the customer may need more power.",
    ),
    "missing_peak": Advice(
        "No peak power was measured", "Ask the distributor for it. The month is recalculated when it arrives."
    ),
    "missing_reactive": Advice(
        "Reactive energy is incomplete", "Ask the distributor for it. The month is recalculated when it arrives."
    ),
    "missing_pra": Advice(
        "The PRA is missing, so the flat profile was used",
        "Load the area's PRA once it is published. The next run recalculates the month.",
    ),
    "opening_estimate": Advice(
        "The first month starts from an estimate",
        "If another system billed up to it, give those registers in the point's opening balance.",
    ),
    "opening_unsettled": Advice(
        "The registers of an opening balance cannot be settled", "Load the removal reading of the old meter."
    ),
    "opening_catch_up": Advice(
        "An opening balance leaves days before the home's first month to bill",
        "If the other system has billed them since, load the point's final opening balance and bill again.",
    ),
    "opening_ahead": Advice(
        "An opening balance is dated after the invoices", "If `billed_until` is mistyped, load the balance again."
    ),
    "credit_unsettled": Advice(
        "An opening credit changed after the closing bill",
        "No bill is left to settle it. Do so in your accounts, and load the opening balance as it was.",
    ),
    "opening_balance_unused": Advice(
        "No supply takes up an opening balance",
        "Load the point's contract, or correct its dates or `billed_until`. If the supply ended, settle it in the "
        "other system.",
    ),
    "deposit_assumed": Advice(
        "A deposit is taken as paid before the move",
        "Load an opening balance with `deposit_held_eur`, which is 0 if the customer paid none.",
    ),
    "deposit_kept": Advice(
        "A deposit is held despite direct debit",
        "To return it now, set the opening balance's `deposit_held_eur` to 0 and add the amount to its `credit_eur`.",
    ),
    "deposit_not_charged": Advice(
        "A contract's deposit is not charged",
        "Set `deposit_with_direct_debit = true` in the settings to charge it, or leave `deposit_eur` blank.",
    ),
    "deposit_interest_gap": Advice(
        "A returned deposit earns no interest for some days",
        "Add the earlier legal rates to `deposit_interest_percent` in the settings, and bill the month again.",
    ),
    "missing_deposit": Advice("A deposit is due but has no amount", "Set the contract's `deposit_eur`; 0 waives it."),
    "provisional_rate": Advice(
        "A rate is provisional: its last known value stands in",
        "Load the published value when it is out (`bolletta fetch-rates`, `bolletta tariffs --template MONTH`). The "
        "next run settles the difference.",
    ),
    "doubtful_rate": Advice(
        "A rate of your own may be in the wrong unit",
        "Check its figure and its `unit`, and correct it in `tariffs/` or load the table again.",
    ),
    "second_hand_rate": Advice(
        "A rate comes from a second-hand source",
        "Compare it with ARERA's table (`bolletta explain POD MONTH` names the source), and put the confirmed value "
        "in the home's `tariffs/`.",
    ),
    "estimated_capacity": Advice(
        "The capacity charge is estimated",
        "Load Terna's peak hours for the year, and add both hourly capacity rates to the home's `tariffs/`.",
    ),
    "opening_zero": Advice(
        "A meter's first reading is zero",
        "If the meter was new, load the row again with `kind` = fitting. Otherwise load the true reading.",
    ),
    "late_opening_reading": Advice(
        "The opening reading is dated on the first supplied day",
        "A reading counts at the end of its day. If it was taken when supply began, date it the day before.",
    ),
    "shared_advance": Advice(
        "A supply starts or ends between two readings",
        "Load the reading of the day named. Until then the customer pays a share by days of someone else's use.",
    ),
    "doubtful_multiplier": Advice(
        "A multiplier is stated only by a later reading, or one that does not count",
        "If it is the meter's, load its first real reading again with it. If not, cancel the row that states it.",
    ),
    "self_readings_overruled": Advice(
        "One actual reading contradicts several self-readings",
        "Ask the distributor to confirm it. If it is false, load it with `cancelled` = yes.",
    ),
    "multiplier_changed": Advice(
        "A meter's multiplier has changed",
        "If it has not, load the reading again with the right `multiplier`. A new meter does not inherit it.",
    ),
    "half_meter_change": Advice(
        "A meter change lacks its removal or its fitting",
        "Load the missing row. Until then those days are estimated.",
    ),
    "meter_stood_still": Advice(
        "A meter has stopped advancing",
        "If the place is in use, ask the distributor to check the meter.",
    ),
    "future_reading": Advice(
        "A reading is dated long after the invoice",
        "If its date is mistyped, load it with `cancelled` = yes, and again with the right date.",
    ),
    "estimate_unlike_declared": Advice(
        "An estimate is far from the declared use",
        "The history may be a few days, or the last holder's. Load a self-reading, or correct `annual_kwh`.",
    ),
    "above_usual": Advice(
        "A month is over three times the supply's earlier ones and its declared use",
        "Check the reading and the multiplier before you issue. If the use has grown, correct `annual_kwh`.",
    ),
    "below_declared": Advice(
        "A month is under a fifth of the declared use",
        "Look for a missing `multiplier`, a thousands point read as a decimal one, or a curve of zeros. If the use "
        "has fallen, correct `annual_kwh`.",
    ),
    "low_across_false_readings": Advice(
        "The advance across some false readings is under half the usual",
        "They may be a new meter's, or the reading before them may be the false one. Load the meter change, or load "
        "that reading with `cancelled` = yes.",
    ),
    "high_estimate": Advice(
        "The distributor's estimate is far above the last readings and the declared use",
        "It may go on from an estimate that a reading disproved. Load a self-reading, or cancel the estimate.",
    ),
    "curve_unlike_registers": Advice(
        "A curve differs from the registers around it, by too little for a hold",
        "The curve is billed. Look for days of zeros in it, or for a false reading, which also measures the days "
        "beside it. Correct or cancel the wrong one.",
    ),
    "peak_not_billed": Advice(
        "A large supply is billed on contract power, though its peak is known",
        "If the distributor charges on the peak, set the contract's `power_basis` to peak.",
    ),
    "released": Advice("An operator released a hold", "Nothing: the figures are billed as they were accepted."),
    "renewal_notice_due": Advice(
        "A renewal notice is due", "Send the customer the new terms, then load a contract row that starts on renewal."
    ),
    "unbilled_item": Advice(
        "A one-off item is not billed",
        "Load or correct the point's contract, or cancel the row (`cancelled` = yes) and load it with the right "
        "POD, date and customer.",
    ),
    "zero_vat_without_nature": Advice(
        "No VAT is charged, and nothing says why",
        "Load the row again with `vat_nature`: N3.5 for a letter of intent, N6.8 for a reseller.",
    ),
    "unknown_vat_rate": Advice("A VAT rate does not exist in Italy", "Load the row again with 4, 5, 10 or 22."),
    "public_body_without_cig": Advice(
        "A public body's invoice has no CIG",
        f"It may refuse to pay. Ask it for the `cig`, and any `cup`, unless it is exempt. {_CORRECT_CONTRACT}",
    ),
    "doubtful_tax_position": Advice(
        "The VAT terms do not fit the kind of customer",
        "Check `use`, `split_payment` and `vat_nature`. Public bodies are normally under split payment, and "
        f"households are not. {_CORRECT_CONTRACT}",
    ),
    "household_item_twice": Advice(
        "A customer has the TV licence or the social bonus on two points",
        f"A household has each once. Take it off one of them, unless they are two households. {_CORRECT_CONTRACT}",
    ),
    "old_letter_of_intent": Advice(
        "The letter of intent is of an earlier year",
        "Ask for this year's, and load the contract with its `intent_protocol` and `intent_date`.",
    ),
    "tv_licence_waits": Advice(
        "A TV licence instalment is left for a later bill",
        "Add the year's `tv_licence` rate to the home's `tariffs/`. The next run then bills it.",
    ),
    "taxed_compensation": Advice(
        "An item that reads as compensation carries VAT",
        "Cancel the row (`cancelled` = yes) and load it as the item `compensation`, which has none.",
    ),
    "late_closing_bill": Advice(
        "A supply's end was learned too late for its closing bill",
        "If the customer is owed compensation, add it to the charges table as `compensation`.",
    ),
    "earlier_supply": Advice(
        "Supply began before the home's first month",
        "Nothing, if another system billed those months. Otherwise bill them with `bolletta backfill`.",
    ),
}

INPUT_FAULTS = {
    "hours_priced": "some hours have no price",
    "prices_agree": "hourly and quarter-hour prices disagree",
    "curves_billed_whole": "some curves have holes",
    "pra_positive": "the PRA is incomplete",
    "estimated_share": "many points are estimated",
    "held_share": "many points are held",
}

CAUSES = {
    "contract": "Contract changed",
    "meter_data": "Meter data corrected or late",
    "estimate_replaced": "Estimate replaced by real data",
    "prices": "Index corrected",
    "profile": "PRA arrived or changed",
    "peak_hours": "Peak hours arrived or changed",
    "tariffs": "Rate or offer changed",
    "charges": "One-off item changed",
    "reissue": "Invoice credited in full, to be made again",
    "review": "Month worked out again",
    "first_billed": "Earlier month billed for the first time (two-month bill, hold or late item)",
}

BASES = {
    "curve": "Measured: curves",
    "registers": "Measured: registers, profiled",
    "history": "Estimated from the point's history",
    "declared": "Estimated from the declared yearly kWh",
    "distributor": "Other estimates, such as the distributor's",
}
