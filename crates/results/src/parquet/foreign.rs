//! Parquet files that other programs wrote. They are read column by column below Polars's data frames, which refuse a
//! whole file for one type that is not compiled in.

use std::io::Cursor;
use std::path::Path;

use polars::prelude::{PolarsResult, polars_ensure, polars_err};
use polars_arrow::array::{Array, FixedSizeBinaryArray, PrimitiveArray, Utf8ViewArray};
use polars_arrow::datatypes::{ArrowDataType, Field};
use polars_compute::cast::cast_default;
use polars_parquet::read::schema::parquet_to_arrow_schema;
use polars_parquet::read::{
    BasicDecompressor, PageReader, PrimitiveLogicalType, RowGroupMetadata, column_iter_to_arrays, read_metadata,
};

use crate::ResultsError;

/// Any Parquet file as rows of text, its columns' names first. A cell that cannot be read as a number or text holds the name
/// of its type.
pub fn rows_of(path: &Path) -> Result<Vec<Vec<String>>, ResultsError> {
    let bytes = std::fs::read(path).map_err(ResultsError::damaged(path))?;
    // The library can panic on bytes that are not what their header promised.
    let rows = std::panic::catch_unwind(|| rows_in(&bytes));
    let rows = rows.map_err(|_| ResultsError::damaged(path)("it cannot be decoded"))?;
    rows.map_err(ResultsError::damaged(path))
}

fn rows_in(file: &[u8]) -> PolarsResult<Vec<Vec<String>>> {
    let metadata = read_metadata(&mut Cursor::new(file))?;
    // Parquet's own types are plainer than Arrow's: a category is text.
    let schema = parquet_to_arrow_schema(metadata.schema().fields());
    let mut rows = vec![schema.iter_names().map(ToString::to_string).collect()];
    for group in &metadata.row_groups {
        let height = group.num_rows();
        let column = |field: &Field| cells_of(field, group, file).unwrap_or_else(|_| vec![type_name(field); height]);
        let columns: Vec<Vec<String>> = schema.iter_values().map(column).collect();
        for row in 0..height {
            rows.push(columns.iter().map(|column| column[row].clone()).collect());
        }
    }
    Ok(rows)
}

fn type_name(field: &Field) -> String {
    let in_full = format!("{:?}", field.dtype);
    format!("<{}>", in_full.split('(').next().unwrap_or_default())
}

fn cells_of(field: &Field, group: &RowGroupMetadata, file: &[u8]) -> PolarsResult<Vec<String>> {
    use ArrowDataType::{Boolean, FixedSizeBinary, Utf8View};
    let chunk = group.columns_under_root_iter(&field.name).and_then(|mut chunks| chunks.next());
    let chunk = chunk.ok_or_else(|| polars_err!(ComputeError: "a column has no data"))?;
    let stored_type = &chunk.descriptor().descriptor.primitive_type;
    let is_half_float =
        field.dtype == FixedSizeBinary(2) && stored_type.logical_type == Some(PrimitiveLogicalType::Float16);
    let is_readable = field.dtype.is_numeric() || matches!(field.dtype, Boolean | Utf8View) || is_half_float;
    polars_ensure!(is_readable, ComputeError: "it is neither a number nor text");
    let range = chunk.byte_range();
    let bytes = file.get(range.start as usize..range.end as usize);
    let bytes = bytes.ok_or_else(|| polars_err!(ComputeError: "it is cut short"))?;
    let pages = PageReader::new(Cursor::new(bytes.to_vec().into()), chunk, Vec::new(), usize::MAX);
    let pages = vec![BasicDecompressor::new(pages, Vec::new())];
    let (arrays, _) = column_iter_to_arrays(pages, vec![stored_type], field.clone(), None)?;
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
            let text = |digits: &i128| format!("{digits}e-{scale}");
            Ok(digits.iter().map(|digits| digits.map(text).unwrap_or_default()).collect())
        }
        ArrowDataType::FixedSizeBinary(_) => {
            let halves: &FixedSizeBinaryArray = array.as_any().downcast_ref().expect("that is its type");
            let text = |bytes: &[u8]| half::f16::from_le_bytes([bytes[0], bytes[1]]).to_f64().to_string();
            Ok(halves.iter().map(|bytes| bytes.map(text).unwrap_or_default()).collect())
        }
        _ => {
            let texts = cast_default(array, &ArrowDataType::Utf8View)?;
            let texts: &Utf8ViewArray = texts.as_any().downcast_ref().expect("it was cast to text");
            Ok(texts.iter().map(|text| text.unwrap_or_default().to_owned()).collect())
        }
    }
}
