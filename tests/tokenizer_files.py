"""The embedding model that the tests download from Hugging Face, once."""

from huggingface_hub import hf_hub_download, try_to_load_from_cache


def minilm_tokenizer() -> str:
    where = "sentence-transformers/all-MiniLM-L6-v2", "tokenizer.json"
    cached = try_to_load_from_cache(*where)
    return cached if isinstance(cached, str) else hf_hub_download(*where)
