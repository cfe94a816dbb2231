"""What customers get: the bill as PDF and the e-invoice as FatturaPA XML."""
