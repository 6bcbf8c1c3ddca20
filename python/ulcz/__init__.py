"""Compression and optimal prefix codes for channels whose letters have unequal costs.

compress, decompress and open work on data of any size, and stats says what it costs to send.
Code is the cheapest prefix-free code for any symbols. Sender and Receiver are for short messages.
"""

from ._files import open
from ._ulcz import VERSION as __version__
from ._ulcz import Code, Error, Receiver, Sender, compress, decompress, stats

__all__ = ["Code", "Error", "Receiver", "Sender", "__version__", "compress", "decompress", "open", "stats"]
