"""The engines whose trees a checkpoint can read, by the name under which it stores them."""

from __future__ import annotations

from lapbtw.engines.linear import LinearConfig
from lapbtw.engines.protocol import EngineConfig
from lapbtw.engines.semidefinite import SemidefiniteConfig

ENGINES: dict[str, EngineConfig] = {
    LinearConfig.name: LinearConfig(),
    SemidefiniteConfig.name: SemidefiniteConfig(),
}
"""Each engine with its default settings, which stand in until a resumed run gives its own."""
