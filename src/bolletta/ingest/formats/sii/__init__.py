"""The SII's measurement flows (`FlussoMisure`)."""
