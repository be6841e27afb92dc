//! Parquet files that other programs wrote. They are read column by column below Polars's data frames, which refuse a
//! whole file for one type that is not compiled in.

use std::io::Cursor;
use std::path::Path;

use polars::prelude::{PolarsResult, polars_err};
use polars_arrow::array::{Array, PrimitiveArray, Utf8ViewArray};
use polars_arrow::datatypes::{ArrowDataType, Field};
use polars_compute::cast::cast_default;
use polars_parquet::read::schema::{infer_schema, parquet_to_arrow_schema};
use polars_parquet::read::{BasicDecompressor, PageReader, RowGroupMetadata, column_iter_to_arrays, read_metadata};

use crate::ResultsError;

/// Any Parquet file as rows of text, its columns' names first. A cell that is neither a number nor text holds the name
/// of its type.
pub fn rows_of(path: &Path) -> Result<Vec<Vec<String>>, ResultsError> {
    let bytes = std::fs::read(path).map_err(ResultsError::damaged(path))?;
    // The library can panic on bytes that are not what their header promised.
    let rows = std::panic::catch_unwind(|| rows_in(&bytes));
    rows.map_err(|_| ResultsError::damaged(path)("it cannot be decoded"))?.map_err(ResultsError::damaged(path))
}

fn rows_in(file: &[u8]) -> PolarsResult<Vec<Vec<String>>> {
    let metadata = read_metadata(&mut Cursor::new(file))?;
    // Parquet's own types are the plainer: a category is text. Only Arrow's tell a half float from two bytes.
    let mut schema = parquet_to_arrow_schema(metadata.schema().fields());
    for field in infer_schema(&metadata)?.iter_values().filter(|field| field.dtype == ArrowDataType::Float16) {
        schema.insert(field.name.clone(), field.clone());
    }
    let mut rows = vec![schema.iter_names().map(ToString::to_string).collect()];
    for group in &metadata.row_groups {
        let columns: Vec<Vec<String>> =
            schema.iter_values().map(|field| cells_of(field, group, file)).collect::<PolarsResult<_>>()?;
        let height = columns.first().map_or(0, Vec::len);
        rows.extend((0..height).map(|row| columns.iter().map(|column| column[row].clone()).collect()));
    }
    Ok(rows)
}

fn cells_of(field: &Field, group: &RowGroupMetadata, file: &[u8]) -> PolarsResult<Vec<String>> {
    use ArrowDataType::{Boolean, Decimal, Decimal256, Utf8View};
    let is_readable = field.dtype.is_numeric() || matches!(field.dtype, Boolean | Decimal(..) | Utf8View);
    if !is_readable || matches!(field.dtype, Decimal256(..)) {
        let type_name = format!("{:?}", field.dtype);
        let type_name = type_name.split('(').next().unwrap_or_default();
        return Ok(vec![format!("<{type_name}>"); group.num_rows()]);
    }
    let chunk = group.columns_under_root_iter(&field.name).and_then(|mut chunks| chunks.next());
    let chunk = chunk.ok_or_else(|| polars_err!(ComputeError: "a column has no data"))?;
    let range = chunk.byte_range();
    let bytes = file.get(range.start as usize..range.end as usize);
    let bytes = bytes.ok_or_else(|| polars_err!(ComputeError: "it is cut short"))?;
    let pages = PageReader::new(Cursor::new(bytes.to_vec().into()), chunk, Vec::new(), usize::MAX);
    let pages = vec![BasicDecompressor::new(pages, Vec::new())];
    let types = vec![&chunk.descriptor().descriptor.primitive_type];
    let (arrays, _) = column_iter_to_arrays(pages, types, field.clone(), None)?;
    let mut cells = Vec::new();
    for array in arrays {
        cells.extend(as_text(array.as_ref())?);
    }
    Ok(cells)
}

fn as_text(array: &dyn Array) -> PolarsResult<Vec<String>> {
    match array.dtype() {
        ArrowDataType::Decimal(_, scale) => {
            let digits: &PrimitiveArray<i128> = array.as_any().downcast_ref().expect("a decimal has 128 bits");
            Ok(digits
                .iter()
                .map(|digits| digits.map(|digits| format!("{digits}e-{scale}")).unwrap_or_default())
                .collect())
        }
        ArrowDataType::Float16 => as_text(cast_default(array, &ArrowDataType::Float32)?.as_ref()),
        _ => {
            let texts = cast_default(array, &ArrowDataType::Utf8View)?;
            let texts: &Utf8ViewArray = texts.as_any().downcast_ref().expect("it was cast to text");
            Ok(texts.iter().map(|text| text.unwrap_or_default().to_owned()).collect())
        }
    }
}
